import type { Rows } from '@ip/bench';
import { range } from '@ip/common';
import type { Codec } from '@ip/core';
import { accessWord, pin, repliesOf } from '@ip/raster';
import { PacketGatherer, symbolColumns, videoLines } from '@ip/video';
import { inputChecker, pausesFor, setReady, type InputEvent, type InputResult } from './events.js';
import type { ClockedInputConfig } from './params.js';

/** The bits of a row's `kind`. `word` holds the access or the new `is_ready`, or else `vid_std`. */
export const kindBits = { lost: 0, sequential: 1, access: 2, ready: 3 } as const;

function rowsOf(config: ClockedInputConfig, events: readonly InputEvent[]): Rows {
  const lengthOf = (event: InputEvent): number => {
    if (event.kind === 'ready') return pausesFor(event, config);
    return event.kind === 'line' ? event.pins.length : 1;
  };
  const length = events.reduce((sum, event) => sum + lengthOf(event), 0);
  const column = (): Int32Array => new Int32Array(length);
  const [kind, pins, word] = [column(), column(), column()];
  const symbols = symbolColumns(config.format).map((name) => [name, column()] as const);
  let start = 0;
  for (const event of events) {
    const end = start + lengthOf(event);
    if (event.kind === 'line') {
      const { isLost = false, isSequential = false, standard = 0 } = event;
      const flags =
        (Number(isLost) << kindBits.lost) | (Number(isSequential) << kindBits.sequential);
      kind.fill(flags, start, end);
      word.fill(standard & 0xffff, start, end);
      pins.set(
        event.pins.map((levels) => levels & (2 * pin.trs - 1)),
        start,
      );
      symbols.forEach(([, values], lane) => values.set(event.lanes[lane]!, start));
    } else if (event.kind === 'ready') {
      kind.fill(1 << kindBits.ready, start, end);
      word.fill(Number(event.isReady), start, end);
    } else [kind[start], word[start]] = [1 << kindBits.access, accessWord(event)];
    start = end;
  }
  return { kind, pins, word, ...Object.fromEntries(symbols) };
}

export function codec(config: ClockedInputConfig): Codec<readonly InputEvent[], InputResult[]> {
  const check = inputChecker(config);
  const gatherer = new PacketGatherer({ name: 'is', format: config.format });
  let isReady = true;
  return {
    encode(events) {
      events.forEach(check);
      isReady = events.findLast((event) => event.kind === 'ready')?.isReady ?? isReady;
      return { video: rowsOf(config, events) };
    },
    flush: () => ({ video: rowsOf(config, isReady ? [] : [setReady(true)]) }),
    decode(captured) {
      const { clock = [], pins = [] } = captured.sync ?? {};
      const changes = range(clock.length).map(
        (row) => ({ kind: 'sync', clock: Number(clock[row]), pins: Number(pins[row]) }) as const,
      );
      const packets = gatherer.add(captured.stream).map((packet) => ({ ...packet, port: 0 }));
      return [...packets, ...repliesOf(captured), ...changes];
    },
    finish: () => gatherer.finish(),
  };
}

export function lines(output: readonly InputResult[][], { links }: ClockedInputConfig): string[] {
  const results = output.flat();
  const changes = results.filter((result) => result.kind === 'sync');
  const levels = (pins: number): string =>
    [pin.sof, pin.sofLocked, pin.divided].map((bit) => Number((pins & bit) !== 0)).join(' ');
  return [
    ...videoLines(
      links,
      results.filter((result) => result.kind !== 'sync'),
    ),
    ...changes.map(({ clock, pins }) => `sof, sof_locked, refclk_div at ${clock}: ${levels(pins)}`),
  ];
}
