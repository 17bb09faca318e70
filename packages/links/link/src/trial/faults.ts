import { gcd, quoted, Refusal, suggestion } from '@ip/common';
import type { LinkFaults, Outage } from '@ip/core';
import { requireAmong, type LinkShape } from '../shape.js';

export const faultLimits = {
  /** Below this a rate is lost in the 32 bits of the dice. */
  leastBitErrorRate: 1e-8,
  mostBitErrorRate: 0.5,
  skew: 1000,
  clockOffsetPpm: 500_000,
  clocks: 1e9,
} as const;

function requireWhole(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new Refusal(`${what} is ${value}; it must be a whole number from ${min} to ${max}`);
}

function requireSupport(fault: string, support: true | string | readonly string[]): void {
  if (typeof support === 'string') throw new Refusal(`${fault} does not apply: ${support}`);
}

function checkOutage(fault: string, { at, clocks, every }: Outage): void {
  requireWhole(`the start of ${fault}`, at, 0, faultLimits.clocks);
  requireWhole(`the length of ${fault}`, clocks, 1, faultLimits.clocks);
  if (every !== undefined) {
    requireWhole(`the period of ${fault}`, every, clocks + 1, faultLimits.clocks);
  }
}

/** Refuses by name a fault that does not apply to this link, or that is out of range. */
export function checkFaults(shape: LinkShape, faults: LinkFaults): void {
  const { bitErrorRate = 0, skew = 0, clockOffsetPpm = 0, pull, stalledReader, own = {} } = faults;
  if (bitErrorRate !== 0) {
    requireSupport('a bit error rate', shape.faults.bitErrors);
    const { leastBitErrorRate: least, mostBitErrorRate: most } = faultLimits;
    if (!(bitErrorRate >= least && bitErrorRate <= most)) {
      throw new Refusal(`the bit error rate is ${bitErrorRate}; use 0, or ${least} to ${most}`);
    }
  }
  if (skew !== 0) {
    requireSupport('skew', shape.faults.skew);
    requireWhole('the skew', skew, 0, faultLimits.skew);
  }
  if (clockOffsetPpm !== 0) {
    requireSupport('a clock offset', shape.faults.clockOffset);
    const most = faultLimits.clockOffsetPpm;
    requireWhole('the clock offset', clockOffsetPpm, -most, most);
  }
  if (pull !== undefined) {
    requireSupport('a pulled cable', shape.faults.pull);
    checkOutage('the pull', pull);
  }
  if (stalledReader !== undefined) {
    checkOutage("the reader's stall", stalledReader);
    requireAmong('port', stalledReader.port ?? 0, shape.ports);
  }

  const known = Object.keys(shape.ownFaults ?? {});
  for (const name of Object.keys(own).filter((given) => !known.includes(given))) {
    const advice = known.length === 0 ? 'it has none of its own' : suggestion(name, known);
    throw new Refusal(`this link has no fault ${quoted(name)}; ${advice}`);
  }
}

/** The simulator takes periods up to 2^31, and times up to 2^53. */
const longestPeriod = 2 ** 30;

/** The clock periods under an offset. Clocks that move together keep their ratios exactly. */
export function periodsUnder(
  { periods, faults }: LinkShape,
  { clockOffsetPpm = 0 }: LinkFaults,
): Readonly<Record<string, number>> {
  if (clockOffsetPpm === 0) return periods;
  // A fraction in its lowest terms keeps the periods small, and so the longest run long.
  const common = gcd(1e6, Math.abs(clockOffsetPpm));
  const [movedScale, scale] = [1e6 / common, (1e6 + clockOffsetPpm) / common];
  if (Math.max(...Object.values(periods)) * Math.max(scale, movedScale) > longestPeriod) {
    throw new Refusal(`a clock offset of ${clockOffsetPpm} ppm is too fine; give a rounder one`);
  }
  return Object.fromEntries(
    Object.entries(periods).map(([domain, period]) => [
      domain,
      period * (faults.clockOffset.includes(domain) ? movedScale : scale),
    ]),
  );
}
