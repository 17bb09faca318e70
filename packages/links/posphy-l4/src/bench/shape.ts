import { range } from '@ip/common';
import type { Timing } from '@ip/core';
import type { Lane, LinkShape, Packet } from '@ip/link';
import { clocksOf, frameWords } from '../calculators.js';
import { fillThresholds, type Config } from '../config.js';
import { domains } from '../ends.js';
import { readerDomain, systemDomain } from '../rtl/rx/ports.js';
import { txUserDomain } from '../rtl/tx/ports.js';
import { wholeLink, wordTime, type End, type WholeLink } from './clocks.js';

const maxPacketBytes = 262_144;
const patternWords = 20;
const statusWordTime = 8 * wordTime;

function lanesOf(end: End, domainOf: (c: Config, buffer: number) => string): Lane[] {
  const { c } = end;
  return range(c.buffers).map((port) => ({
    bytes: c.atlanticBytes,
    domain: end.domain(domainOf(c, port)),
    ...(c.isShared ? { interleave: c.burstUnitSize } : { port }),
  }));
}

/** An abort says nothing of its last word's bytes, so both arrive. */
function expected(packet: Packet): Packet {
  if (packet.error !== true || packet.data.length % 2 === 0) return packet;
  const data = new Uint8Array(packet.data.length + 1);
  data.set(packet.data);
  return { ...packet, data };
}

/** The clocks that an offset moves: all of the far end's, less those that follow from the bus. */
function offsetDomains({ rx, tx, far, periods }: WholeLink): readonly string[] | string {
  const own = Object.keys(domains(rx.c)).filter((name) => name !== 'line');
  const receivers = own.map((name) => rx.domain(name));
  if (own.every((name) => name === 'bus'))
    return "this receiver runs wholly on the transmitter's clock";
  return far === tx ? Object.keys(periods).filter((name) => !receivers.includes(name)) : receivers;
}

const trainingTime = ({ maxT, alpha }: Config): number =>
  maxT > 0 ? wordTime * (patternWords * alpha + 2) : 0;

/** The longest from a lone packet's entry to its exit. */
function crossingTime({ rx, tx, periods }: WholeLink): number {
  const clocks = (end: End, domain: string, count: number): number =>
    count * periods[end.domain(domain)]!;
  const crossing = (c: Config): number => (c.atlanticClock === 'multiple' ? 5 : 0);
  const hasSystemClock = systemDomain(rx.c) === 'system';
  return [
    clocks(tx, 'line', (tx.c.isShared ? 12 : 16) + crossing(tx.c)),
    clocks(rx, 'line', rx.c.dpa ? 7 : 6),
    clocks(rx, systemDomain(rx.c), hasSystemClock ? 10 : 4),
    clocks(rx, readerDomain(rx.c, 0), 5 + crossing(rx.c)),
    trainingTime(tx.c),
  ].reduce((sum, time) => sum + time);
}

export function shape(c: Config): LinkShape {
  const link = wholeLink(c);
  const { rx, tx, periods } = link;
  const clocksIn = (time: number): number => Math.ceil(time / periods.line!);
  const slowest = Math.max(...Object.values(periods));
  const frameTime = frameWords(c) * statusWordTime;
  const programming = c.asymmetricPorts ? (4 * c.numPorts + 20) * slowest : 0;
  const sweep = 2 ** c.portBits * slowest;
  const training =
    wordTime * patternWords * (rx.c.dpa ? 32 : 2) + 3 * c.dip4GoodThreshold * slowest;

  return {
    sources: lanesOf(tx, txUserDomain),
    sinks: lanesOf(rx, readerDomain),
    ports: c.numPorts,
    lengths: { min: 1, max: maxPacketBytes },
    benchDomains: Object.keys(periods).filter((name) => !(name in domains(c))),
    periods,
    clockMhz: clocksOf(c).dataPath,
    wireBytesPerClock: 2 * c.words,
    startClocks: clocksIn(
      training + programming + sweep + (c.syncGoodThreshold + 2) * frameTime + 80 * slowest,
    ),
    quietClocks: clocksIn(
      crossingTime(link) + 3 * frameTime + (40 + c.numPorts) * slowest + wordTime * c.burstUnitSize,
    ),
    faults: {
      bitErrors: true,
      pull: true,
      skew: c.dpa || 'only a receiver with dpa removes it',
      clockOffset: offsetDomains(link),
    },
    expected,
  };
}

export function timing(c: Config): Timing {
  const link = wholeLink(c);
  const [rx, tx] = [link.rx.c, link.tx.c];
  const packetBytes = 1024;

  // Bus bytes between two bursts, and payload bytes in one.
  const gap = tx.liteTransmitter ? 2 * tx.words : 4;
  const grant =
    rx.fifoThresholdLow + 4 * rx.atlanticBytes > fillThresholds(rx).almostEmpty
      ? tx.maxBurst2
      : tx.maxBurst1;
  const credit = tx.isShared ? Infinity : grant - (grant % tx.burstUnitSize);
  const burst = Math.min(packetBytes, tx.burstLimit > 0 ? tx.burstLimit : Infinity);
  const trainingBytes = (2 * trainingTime(tx)) / wordTime;
  const sending = Math.max(tx.maxT, 1) + tx.burstUnitSize / 2;
  const updates = tx.statusMode === 'optimistic' ? tx.calendarMultiplier : 1;
  const share = Math.min(
    (burst / (burst + gap)) * (sending / (sending + trainingBytes)),
    (credit * updates) / (16 * frameWords(c)),
  );

  const clocks = 10 ** Math.ceil(Math.log10(40 / share));
  const wordsInClock = (2 * c.words) / tx.atlanticBytes;
  return {
    latency: Math.ceil(crossingTime(link) / link.periods.line!),
    throughput: { beats: Math.max(1, Math.floor(0.9 * share * wordsInClock * clocks)), clocks },
  };
}
