import { range, Refusal, type Random } from '@ip/common';
import type { LinkTraffic } from '@ip/core';
import type { Flow, Packet } from './packet.js';
import { admitted, carries, isTwoWay, lengthRule, requireAmong, type LinkShape } from './shape.js';

export const maxPackets = 2_000_000;
export const defaultPackets = 1000;
const defaultLongest = 256;

function lengthsOf({ lengths }: LinkShape, { lengths: wanted }: LinkTraffic): number[] {
  const { min, max, step = 1 } = lengths;
  const [least, most] = wanted ?? [min, Math.max(min, Math.min(max, defaultLongest))];
  const first = Math.ceil(least / step) * step;
  if (!(least >= min && most <= max && first <= most)) {
    const asked = least === most ? least : `${least} to ${most}`;
    throw new Refusal(`packets of ${asked} bytes were asked for; ${lengthRule(lengths)}`);
  }
  return range(Math.floor((most - first) / step) + 1).map((index) => first + index * step);
}

function flowsOf(shape: LinkShape, traffic: LinkTraffic): Flow[] {
  const { ports = range(shape.ports), priorities = range(shape.priorities ?? 1) } = traffic;
  for (const port of ports) requireAmong('port', port, shape.ports);
  for (const priority of priorities) requireAmong('priority', priority, shape.priorities ?? 1);
  if (traffic.twoWay === true && !isTwoWay(shape)) {
    throw new Refusal('two-way traffic does not apply: this link carries packets one way');
  }

  const directions = traffic.twoWay === true ? [{}, { reverse: true }] : [{}];
  const flows = ports.flatMap((port) =>
    priorities.flatMap((priority) =>
      directions.map((direction) => ({ port, ...(priority > 0 && { priority }), ...direction })),
    ),
  );
  const carried = flows.filter((flow) => carries(shape, flow));
  if (carried.length > 0) return carried;
  throw new Refusal('this link carries none of those ports at those priorities');
}

function randomBytes(length: number, random: Random): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 0, word = 0; index < length; index++, word >>>= 8) {
    if (index % 4 === 0) word = random.uint32();
    bytes[index] = word;
  }
  return bytes;
}

/** The items in random order, again and again. */
function* shuffles(items: number[], random: Random): Generator<number, never> {
  for (;;) {
    for (let left = items.length; left > 0; left--) {
      const chosen = random.int(0, left - 1);
      [items[chosen], items[left - 1]] = [items[left - 1]!, items[chosen]!];
      yield items[left - 1]!;
    }
  }
}

/** Legal packets for a link. Throws a `Refusal` at once for traffic that it cannot carry. */
export function randomPackets(
  shape: LinkShape,
  traffic: LinkTraffic,
  random: Random,
): Generator<Packet> {
  const { packets = defaultPackets, aborts = 0 } = traffic;
  if (!Number.isInteger(packets) || packets < 1 || packets > maxPackets) {
    throw new Refusal(`${packets} packets were asked for; the count must be 1 to ${maxPackets}`);
  }
  if (!(aborts >= 0 && aborts <= 1)) {
    throw new Refusal(`the share of aborts is ${aborts}; it must be from 0 to 1`);
  }
  if (aborts > 0 && shape.noAborts !== undefined) {
    throw new Refusal(`aborts do not apply: ${shape.noAborts}`);
  }
  const lengths = shuffles(lengthsOf(shape, traffic), random);
  const flows = flowsOf(shape, traffic);

  function* generate(): Generator<Packet> {
    for (let number = 1; number <= packets; number++) {
      const data = randomBytes(lengths.next().value, random);
      const packet = { ...random.pick(flows), data, ...(random.chance(aborts) && { error: true }) };
      yield admitted(shape, shape.format?.(packet, random) ?? packet, () => `packet ${number}`);
    }
  }
  return generate();
}

/** A short mix of lengths round a word's edges, and one abort, which suits slow simulators. */
export function defaultStimulus(shape: LinkShape, random: Random): Packet[] {
  const { min, max, step = 1 } = shape.lengths;
  const widest = Math.max(...[...shape.sources, ...shape.sinks].map(({ bytes }) => bytes));
  const upTo = (bytes: number): [number, number] => [min, Math.min(max, min + step + bytes)];
  const twoWay = isTwoWay(shape);
  const aborts = shape.noAborts === undefined ? 1 : 0;
  const mixes: LinkTraffic[] = [
    { packets: 12, lengths: upTo(2 * widest) },
    { packets: 1, lengths: upTo(4 * widest), aborts },
    { packets: 8, lengths: upTo(150) },
    { packets: 3, lengths: upTo(0) },
  ];
  return mixes.flatMap((mix) => [...randomPackets(shape, { ...mix, twoWay }, random)]);
}
