// A mode, worked out into the counts at which the raster's signals change.
import { bitsFor } from '@ip/common';
import { bool, mux, uint, type Bool, type Struct, type UInt } from '@ip/hdl';
import { clocksPerSample, codeLength, together, totalLines, totalSamples } from '@ip/raster';
import { modeNumbers, type Mode, type ModeNumber } from '../mode.js';
import type { ClockedOutputConfig } from '../params.js';

export type ModeSignals = Record<ModeNumber, UInt> & Record<'interlaced' | 'sequential', Bool>;

type Clocks = 'hSyncStart' | 'hSyncEnd' | 'savStart' | 'activeStart' | 'lineEnd' | 'tolerance';
type F0Lines = 'f0End' | 'f0SyncStart' | 'f0SyncEnd' | 'f1Start';
type Lines = F0Lines | 'pictureEnd' | 'vSyncStart' | 'vSyncEnd' | 'total';
type Edges = 'f0VRising' | 'fieldRising' | 'fieldFalling' | 'ancillaryLine' | 'f0AncillaryLine';
type Numbers = Edges | 'activePictureLine' | 'highestNumber' | 'leadInNumber';
type Others = 'samples' | 'standard' | 'sofSample' | 'sofLine' | 'divider';

export type Plan = Struct<
  Record<Clocks | Lines | Numbers | Others, UInt> &
    Record<'interlaced' | 'isSequential' | 'countsFromOne', Bool>
>;

export function constantMode(mode: Mode): ModeSignals {
  const numbers = modeNumbers.map((name) => [name, uint(16).of(mode[name])] as const);
  return {
    ...(Object.fromEntries(numbers) as Record<ModeNumber, UInt>),
    interlaced: bool.of(mode.interlaced),
    sequential: bool.of(mode.sequential),
  };
}

/** Genlock can make a line almost twice as long. */
function counterBits({ mode, wiring, runtimeControl }: ClockedOutputConfig): [number, number] {
  if (runtimeControl) return [19, 16];
  const clocks = totalSamples(mode) * clocksPerSample(wiring);
  return [bitsFor(BigInt(clocks), false), bitsFor(BigInt(totalLines(mode)), false)];
}

/** Clocks and lines count from 1 here, so each is the last before the change that it names. */
export function planOf(mode: ModeSignals, config: ClockedOutputConfig): Plan {
  const { wiring, layoutSwitching } = config;
  const [clockBits, lineBits] = counterBits(config);
  const isSequential = layoutSwitching ? mode.sequential : bool.of(wiring.isSequential);
  const timesPlanes = (samples: UInt): UInt =>
    wiring.planes === 3 ? samples.add(samples.shl(1)) : samples.shl(Math.log2(wiring.planes));
  const clocks = (samples: UInt): UInt =>
    mux(isSequential, timesPlanes(samples).resize(clockBits), samples.resize(clockBits));
  const lines = (count: UInt): UInt => count.resize(lineBits);

  const samples = mode.width.addWrap(mode.hBlanking);
  const f1Start = mode.height.addWrap(mode.f0VBlanking);
  const pictureEnd = mux(mode.interlaced, f1Start.addWrap(mode.heightF1), mode.height);
  const total = pictureEnd.addWrap(mode.vBlanking);
  const vSyncStart = pictureEnd.addWrap(mode.vFrontPorch);
  const f0SyncStart = mode.height.addWrap(mode.f0VFrontPorch);
  const countsFromOne = mode.activePictureLine.ne(0);
  const highestNumber = mux(countsFromOne, total, total.subWrap(1));
  const wraps = mode.activePictureLine.le(1);

  return together({
    interlaced: mode.interlaced,
    isSequential,
    countsFromOne,
    samples,
    hSyncStart: clocks(mode.hFrontPorch),
    hSyncEnd: clocks(mode.hFrontPorch.addWrap(mode.hSync)),
    savStart: clocks(mode.hBlanking).subWrap(codeLength),
    activeStart: clocks(mode.hBlanking),
    lineEnd: clocks(samples),
    f0End: lines(mode.height),
    f0SyncStart: lines(f0SyncStart),
    f0SyncEnd: lines(f0SyncStart.addWrap(mode.f0VSync)),
    f1Start: lines(f1Start),
    pictureEnd: lines(pictureEnd),
    vSyncStart: lines(vSyncStart),
    vSyncEnd: lines(vSyncStart.addWrap(mode.vSync)),
    total: lines(total),
    highestNumber: lines(highestNumber),
    leadInNumber: lines(mux(wraps, highestNumber, mode.activePictureLine.subWrap(1))),
    activePictureLine: lines(mode.activePictureLine),
    f0VRising: lines(mode.f0VRising),
    fieldRising: lines(mode.fieldRising),
    fieldFalling: lines(mode.fieldFalling),
    ancillaryLine: lines(mode.ancillaryLine),
    f0AncillaryLine: lines(mode.f0AncillaryLine),
    standard: mode.standard.truncate(config.stdWidth),
    sofSample: mode.sofSample,
    sofLine: mode.sofLine,
    divider: mode.vcoclkDivider,
    tolerance: clocks(mode.vcoclkDivider),
  });
}
