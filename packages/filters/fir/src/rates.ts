import { ceilDiv, ParameterRefusal } from '@ip/common';
import { checkedValue } from '@ip/core';
import { params, type FirParams } from './params.js';

type Sharing = Pick<FirParams, 'clocksPerSample' | 'samplesPerClock'>;

/** How samples lie on one side's wires. */
export interface WireLayout {
  readonly wires: number;
  /** Channels that take turns on a wire. Channel c rides group floor(c / perWire). */
  readonly perWire: number;
  /** Adjacent wires that carry successive samples of a group, oldest lowest. */
  readonly lanes: number;
  readonly groups: number;
  /** Whole clocks that there are for each frame of `perWire` beats. */
  readonly slots: number;
}

/** The layout for channels that each have `samples` samples in `clocks` clocks. */
export function wireLayout(channels: number, samples: number, clocks: number): WireLayout {
  const lanes = ceilDiv(samples, clocks);
  const slots = Math.max(1, Math.floor(clocks / samples));
  const groups = ceilDiv(channels, slots);
  return { wires: groups * lanes, perWire: ceilDiv(channels, groups), lanes, groups, slots };
}

function sharingOfRates(clockRate: number, inputRate: number): Sharing {
  // Rates are typed in decimal, where 0.3 / 0.1 is 3 and not just under it.
  const ratio = (a: number, b: number): number => Number((a / b).toPrecision(12));
  return {
    clocksPerSample: Math.max(1, Math.floor(ratio(clockRate, inputRate))),
    samplesPerClock: Math.ceil(ratio(inputRate, clockRate)),
  };
}

/** The clocks for each sample, from the two rates if they are given. */
export function resolveSharing(p: FirParams, isSet: (name: keyof FirParams) => boolean): Sharing {
  const { clockRate, inputRate, clocksPerSample, samplesPerClock } = p;
  if (clockRate === undefined && inputRate === undefined) {
    if (clocksPerSample === 1 || samplesPerClock === 1) return { clocksPerSample, samplesPerClock };
    const found = `it is ${samplesPerClock} and clocksPerSample is ${clocksPerSample}`;
    throw new ParameterRefusal('samplesPerClock', `${found}, but only one may be above 1`);
  }
  if (clockRate === undefined) throw new ParameterRefusal('inputRate', 'it needs clockRate too');
  if (inputRate === undefined) throw new ParameterRefusal('clockRate', 'it needs inputRate too');

  const sharing = sharingOfRates(clockRate, inputRate);
  for (const name of ['clocksPerSample', 'samplesPerClock'] as const) {
    checkedValue(`${name} (from clockRate and inputRate)`, params[name], sharing[name]);
    if (isSet(name) && p[name] !== sharing[name]) {
      const reason = `it is ${p[name]}, but clockRate and inputRate make it ${sharing[name]}; set it or them to null`;
      throw new ParameterRefusal(name, reason);
    }
  }
  return sharing;
}
