// The harness's side of compact.ts.
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, pack, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { StreamFormat } from '../format.js';
import { laneShift, noiseRange, noiseSeed, runBeats } from './compact.js';

function xorshift(m: Builder, state: UInt): UInt {
  const first = m.name('first', state.xor(state.shl(13).truncate(32)));
  const second = m.name('second', first.xor(first.shr(17).extend(32)));
  return second.xor(second.shl(5).truncate(32));
}

const windows = (state: UInt, lanes: number, bits: number): UInt[] =>
  range(lanes).map((lane) => state.shr(laneShift * lane).truncate(bits));

/** The beats of a row of noise. It starts over while `clear` is high. */
export function noiseRun(
  m: Builder,
  format: StreamFormat,
  { clear, step }: Record<'clear' | 'step', Bool>,
): { data: UInt; isLast: Bool } {
  const { state, count } = m.regs({
    state: reg(uint(32), { reset: noiseSeed }),
    count: reg(uintUpTo(runBeats - 1), { reset: 0 }),
  });
  const following = xorshift(m, state);
  m.when(clear, () => state.next(noiseSeed));
  m.when(step, () => {
    state.next(following);
    count.next(count.addWrap(1));
  });
  const { lowest, bits } = noiseRange(format);
  const symbols = windows(state, format.parallel, bits).map((noise) =>
    noise.extend(format.bits).addWrap(lowest),
  );
  return { data: pack(symbols), isLast: count.eq(runBeats - 1) };
}

export interface Leaving {
  readonly data: UInt;
  /** A beat of a video packet moves: any, or one of samples. */
  readonly videoLeaves: Bool;
  readonly sampleLeaves: Bool;
  readonly isLast: Bool;
}

/** What is recorded of a beat, if anything, once `starts` has been high. */
export function digested(
  m: Builder,
  { parallel, bits }: StreamFormat,
  { data, videoLeaves, sampleLeaves, isLast }: Leaving,
  starts: Bool,
): { data: UInt; isKept: Bool } {
  const { isOn, isThinning, checksum, count } = m.regs({
    isOn: reg(bool, { reset: false }),
    isThinning: reg(bool, { reset: false }),
    checksum: reg(uint(32), { reset: noiseSeed }),
    count: reg(uintUpTo(runBeats - 1), { reset: 0 }),
  });
  const mixes = m.name('mixes', isOn.and(sampleLeaves));
  const mixed = m.name('mixed', mux(mixes, data, 0));
  const following = range(parallel)
    .map((lane) => mixed.slice(bits * lane + bits - 1, bits * lane).shl(laneShift * lane))
    .reduce((sum, symbol) => sum.xor(symbol.extend(32)), xorshift(m, checksum));
  m.when(mixes, () => {
    checksum.next(following);
    count.next(count.addWrap(1));
  });
  m.when(videoLeaves.and(isLast), () => isThinning.next(false));
  m.when(starts, () => {
    isOn.next(true);
    isThinning.next(true);
    checksum.next(noiseSeed);
    count.next(0);
  });
  return {
    data: mux(mixes, mixed.xor(pack(windows(checksum, parallel, bits))), data),
    isKept: anyOf([allOf([mixes, isThinning]).not(), count.eq(0), isLast]),
  };
}
