import type { Timing } from '@ip/core';
import type { Lane, LinkShape } from '@ip/link';
import { hasAddresses, isPolled, isTransmit, type Bus } from '../bus.js';
import { busesOf, isBus, widthOf, type Structure } from '../structure.js';
import { senderOf } from './far-end.js';
import { busFaults, transmitFaults } from './wire.js';

const periodOfA = 10;

/** Some faster than A and some slower, so that every bench crosses clocks both ways. */
const periodsOfB = [9, 13, 7, 11, 10, 17, 6, 12];

export function periodsOf({ paths }: Structure): Record<string, number> {
  const own = paths.map(({ domain }, index) => [domain, periodsOfB[index]!] as const);
  return { ...Object.fromEntries(own.toReversed()), a: periodOfA };
}

export function shapeOf(structure: Structure): LinkShape {
  const { a, paths } = structure;
  const beyondA = paths.map((_, port): Lane => ({ bytes: a.width / 8, domain: 'a', port }));
  const atB = paths.map(({ b, domain }, port): Lane => ({ bytes: widthOf(b) / 8, domain, port }));
  const periods = periodsOf(structure);
  const ownClocks = Object.keys(periods).filter((domain) => domain !== 'a');
  const transmits = busesOf(structure).some(({ bus }) => isTransmit(bus));
  return {
    sources: a.direction === 'source' ? atB : beyondA,
    sinks: a.direction === 'source' ? beyondA : atB,
    ports: paths.length,
    lengths: { min: 1, max: 262_144 },
    periods,
    clockMhz: a.level.usualMhz,
    wireBytesPerClock: a.width / 8,
    startClocks: 60,
    quietClocks: 150,
    faults: {
      bitErrors: true,
      pull: true,
      skew: 'a POS-PHY bus is one clocked word',
      clockOffset: ownClocks.length > 0 ? ownClocks : 'it has one clock; set bClocking to bClock',
    },
    ownFaults: { ...busFaults, ...(transmits && transmitFaults) },
  };
}

/** Clocks of a bus from a word in the sender's FIFO to that word in the receiver's. */
function crossingClocks(bus: Bus): number {
  const polling = isPolled(bus) && bus.level.number === 2 ? bus.channels.length + 2 : 0;
  const selection = hasAddresses(bus) ? 1 : 0;
  return polling + selection + (bus.level.number === 2 && !isTransmit(bus) ? 6 : 4);
}

/** The share of a bus's clocks that carry words, when one channel sends long packets. */
function busyShare(sender: Bus): number {
  const { burstWords } = sender.channels[0]!;
  if (sender.status === 'polledIgnoreStpa') {
    const count = sender.channels.length;
    const [wait, selection] =
      sender.level.number === 2 ? [3, 1] : [4, +(sender.sxMode === 'always')];
    return burstWords / (burstWords + wait + selection + (count - 1) / 2);
  }
  const hasBursts = sender.channels.length > 1 || sender.layer === 'phy' || sender.fixedBurst;
  return sender.sxMode === 'always' && hasBursts ? burstWords / (burstWords + 1) : 1;
}

/** Bounds for the first channel, with the bench's far ends and clocks. */
export function timingOf(structure: Structure): Timing {
  const { a, paths } = structure;
  const { b, name, domain, fifo } = paths[0]!;
  const speedOfB = periodOfA / periodsOf(structure)[domain]!;
  const [farEnd, store, crossing] = [3, fifo ? 3 : 1, domain === 'a' ? 0 : 5];
  const bridge = isBus(b) ? crossingClocks(b) + farEnd : 0;

  const shareOfB = isBus(b) ? busyShare(senderOf(structure, name, b)) : 1;
  const bits = Math.min(
    a.width * busyShare(senderOf(structure, 'a', a)),
    widthOf(b) * speedOfB * shareOfB,
  );
  const words = bits / (a.direction === 'source' ? widthOf(b) : a.width);
  return {
    latency: farEnd + store + crossing + crossingClocks(a) + bridge + 1,
    throughput: { beats: Math.floor(800 * words), clocks: 1000 },
  };
}
