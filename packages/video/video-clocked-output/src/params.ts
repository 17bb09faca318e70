import { ParameterRefusal, type Random } from '@ip/common';
import { flag, int, type Param, type ParamsOf } from '@ip/core';
import { ancillaryBits, completeTiming, deriveWires, needs, randomWireParams } from '@ip/raster';
import { streamPins, wireParams, type WireConfig } from '@ip/raster';
import { randomSize, runtimeControl, sizeLimits, sizeParams, type Links } from '@ip/video';
import { checkTiming } from './check-timing.js';
import { modeDocs, modeNumbers, mostModes, type Mode, type ModeNumber } from './mode.js';
import { registersOf, type OutputRegisters } from './registers.js';

const timing = (name: ModeNumber, min = 0): Param<number | undefined> =>
  int({ min, max: 0xffff, doc: modeDocs[name] });

/** Timing that is not set is that of the standard of this size, or else follows 1080p60's. */
export const params = {
  ...sizeParams('a frame, or of F0', { width: 1920, height: 1080, max: 0xffff }),
  interlaced: flag({ default: false, doc: 'A frame has two fields' }),
  heightF1: timing('heightF1', sizeLimits.min),
  ...wireParams,
  hBlanking: timing('hBlanking', 2),
  hFrontPorch: timing('hFrontPorch', 1),
  hSync: timing('hSync', 1),
  vBlanking: timing('vBlanking', 1),
  vFrontPorch: timing('vFrontPorch'),
  vSync: timing('vSync'),
  f0VBlanking: timing('f0VBlanking', 1),
  f0VFrontPorch: timing('f0VFrontPorch'),
  f0VSync: timing('f0VSync'),
  activePictureLine: timing('activePictureLine'),
  f0VRising: timing('f0VRising'),
  fieldRising: timing('fieldRising'),
  fieldFalling: timing('fieldFalling'),
  ancillaryLine: timing('ancillaryLine'),
  f0AncillaryLine: timing('f0AncillaryLine'),
  fifoThreshold: int({
    min: 0,
    max: 16_382,
    default: 0,
    doc: 'Pixels that the FIFO must hold before the raster starts',
  }),
  runtimeControl,
  modes: int({ min: 1, max: mostModes, default: 1, doc: 'Banks of mode registers' }),
  acceptSync: flag({ default: false, doc: 'Adds sof and sof_locked, to lock frames to' }),
  sofSample: timing('sofSample'),
  sofLine: timing('sofLine'),
  vcoclkDivider: timing('vcoclkDivider'),
  stdWidth: int({ min: 0, max: 16, default: 0, doc: 'Bits in vid_std' }),
  standard: timing('standard'),
};

export type ClockedOutputParams = ParamsOf<typeof params>;

export interface ClockedOutputConfig extends ClockedOutputParams, WireConfig {
  readonly links: Links;
  /** The only mode or, with registers, the first after reset. */
  readonly mode: Mode;
  readonly registers: OutputRegisters;
  readonly insertsAncillary: boolean;
  /** The words in the FIFO that start the raster. */
  readonly startLevel: number;
}

/** For each thing that timing parameters may need: whether it is there, and which they are. */
function conditions(p: ClockedOutputParams): [string, boolean, ModeNumber[]][] {
  const isEmbedded = p.sync === 'embedded';
  const f0Syncs = ['f0VFrontPorch', 'f0VSync'] as const;
  const f0Lines = ['f0VRising', 'fieldRising', 'fieldFalling', 'f0AncillaryLine'] as const;
  const hasAncillary = isEmbedded && p.bitsPerSample === ancillaryBits;
  return [
    ['interlaced', p.interlaced, ['heightF1', 'f0VBlanking', ...f0Syncs, ...f0Lines]],
    ['separate sync', !isEmbedded, ['hFrontPorch', 'hSync', 'vFrontPorch', 'vSync', ...f0Syncs]],
    ['embedded sync in 10 bits', hasAncillary, ['ancillaryLine', 'f0AncillaryLine']],
    ['embedded sync or interlaced', isEmbedded || p.interlaced, ['activePictureLine']],
    ['runtimeControl', p.runtimeControl, ['sofSample', 'sofLine', 'vcoclkDivider']],
    ['stdWidth', p.stdWidth > 0, ['standard']],
  ];
}

/** The timing parameters that have an effect. Setting another is refused. */
function usedNumbers(p: ClockedOutputParams): ModeNumber[] {
  const unmet = conditions(p).filter(([, isMet]) => !isMet);
  for (const [what, isMet, names] of unmet) {
    for (const name of names) needs(name, p[name] !== undefined, what, isMet);
  }
  return modeNumbers.filter((name) => unmet.every(([, , names]) => !names.includes(name)));
}

function checkOptions(p: ClockedOutputParams): void {
  needs('modes', p.modes > 1, 'runtimeControl', p.runtimeControl);
  needs('acceptSync', p.acceptSync, 'runtimeControl', p.runtimeControl);
  needs('layoutSwitching', p.layoutSwitching, 'runtimeControl', p.runtimeControl);
  if (p.fifoThreshold >= p.fifoDepth) {
    const reason = `found ${p.fifoThreshold}, but it must be below fifoDepth, ${p.fifoDepth}`;
    throw new ParameterRefusal('fifoThreshold', reason);
  }
  if ((p.standard ?? 0) >= 2 ** p.stdWidth) {
    throw new ParameterRefusal('standard', `${p.standard} does not fit ${p.stdWidth} bits`);
  }
}

export function derive(p: ClockedOutputParams): ClockedOutputConfig {
  const wires = deriveWires(p);
  const used = usedNumbers(p);
  checkOptions(p);

  const given = Object.fromEntries(used.map((name) => [name, p[name]]));
  const { width, height, interlaced } = p;
  const mode: Mode = {
    ...{ sequential: false, standard: 0, sofSample: 0, sofLine: 0, vcoclkDivider: 0 },
    ...completeTiming({ ...given, width, height, interlaced }),
  };
  checkTiming(mode, wires.wiring, (name) => used.includes(name));

  const registers = registersOf(p.modes, mode);
  const bus = { name: 'av', map: registers, signals: { waitRequest: true } };
  return {
    ...p,
    ...Object.fromEntries(used.map((name) => [name, mode[name]])),
    ...wires,
    mode,
    registers,
    insertsAncillary: used.includes('ancillaryLine'),
    startLevel: Math.max(p.fifoThreshold * wires.format.sequence, 1),
    links: {
      inputs: [{ name: 'is', format: wires.format }],
      outputs: [],
      buses: p.runtimeControl ? [bus] : [],
      pins: streamPins,
    },
  };
}

/** The lines have much blanking, in which the bench has time for the events between them. */
export function randomParams(random: Random): Partial<ClockedOutputParams> {
  const wires = randomWireParams(random);
  const runtimeControl = wires.layoutSwitching || random.chance(0.4);
  const stdWidth = random.pick([0, random.int(1, 16)]);
  return {
    ...wires,
    ...randomSize(random),
    interlaced: random.chance(0.5),
    hBlanking: wires.sameClock ? random.int(150, 160) : random.int(60, 70),
    vBlanking: random.int(3, 6),
    fifoDepth: random.int(90, 130),
    fifoThreshold: random.pick([0, random.int(1, 20)]),
    runtimeControl,
    ...(runtimeControl && { modes: random.int(1, 3), acceptSync: random.chance(0.5) }),
    stdWidth,
    ...(stdWidth > 0 && { standard: random.int(0, 2 ** stdWidth - 1) }),
  };
}
