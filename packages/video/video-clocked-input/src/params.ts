import { ParameterRefusal, type Random } from '@ip/common';
import { choice, flag, int, type ParamsOf } from '@ip/core';
import { ancillaryBits, deriveWires, needs, randomWireParams, streamPins } from '@ip/raster';
import { wireParams, type WireConfig } from '@ip/raster';
import { randomSize, runtimeControl, sizeLimits, sizeParams, type Links } from '@ip/video';
import { registers } from './registers.js';

export const params = {
  ...sizeParams('a frame or F0, until the format is known', {
    width: 1920,
    height: 1080,
    max: 0xffff,
  }),
  heightF1: int({
    min: sizeLimits.min,
    max: 0xffff,
    doc: 'Rows of F1, until the format is known. By default height',
  }),
  interlaced: flag({ default: false, doc: 'F0 is a field, until the format is known' }),
  fieldOrder: choice(['f0', 'f1', 'any'], {
    default: 'f0',
    doc: 'The field at which output starts and stops. Progressive frames count as f0',
  }),
  ...wireParams,
  extractAncillary: flag({
    default: false,
    doc: 'Sends on the ancillary packets of the vertical blanking; for embedded sync in 10 bits',
  }),
  runtimeControl,
  syncOutputs: choice(['no', 'yes', 'only'], {
    default: 'no',
    doc: 'Adds sof, sof_locked and refclk_div for genlock; with only there is no stream, and so no use for the sizes or fifoDepth',
  }),
  stdWidth: int({ min: 1, max: 16, default: 1, doc: 'Bits in vid_std, for the Standard register' }),
};

export type ClockedInputParams = ParamsOf<typeof params>;

export interface ClockedInputConfig extends ClockedInputParams, WireConfig {
  readonly links: Links;
  readonly hasStream: boolean;
  readonly hasSyncOutputs: boolean;
}

export function derive(p: ClockedInputParams): ClockedInputConfig {
  const wires = deriveWires(p);
  const [hasStream, hasSyncOutputs] = [p.syncOutputs !== 'only', p.syncOutputs !== 'no'];
  needs('syncOutputs', hasSyncOutputs, 'runtimeControl', p.runtimeControl);
  needs('stdWidth', p.stdWidth !== params.stdWidth.default, 'runtimeControl', p.runtimeControl);
  needs('extractAncillary', p.extractAncillary, 'a stream', hasStream);
  needs('fieldOrder', p.fieldOrder !== params.fieldOrder.default, 'a stream', hasStream);
  if (p.extractAncillary && (p.sync !== 'embedded' || p.bitsPerSample !== ancillaryBits)) {
    throw new ParameterRefusal('extractAncillary', 'it needs embedded sync, and 10 bits a sample');
  }
  const links = {
    inputs: [],
    outputs: hasStream ? [{ name: 'is', format: wires.format }] : [],
    buses: p.runtimeControl ? [{ name: 'av', map: registers, signals: { readWait: 2 } }] : [],
    pins: streamPins,
  };
  return { ...p, ...wires, links, hasStream, hasSyncOutputs };
}

export function randomParams(random: Random): Partial<ClockedInputParams> {
  const wires = randomWireParams(random);
  const control = {
    runtimeControl: true,
    syncOutputs: random.pick(['no', 'yes']),
    stdWidth: random.int(1, 16),
  };
  return {
    ...wires,
    ...randomSize(random),
    ...(random.chance(0.6) && control),
    heightF1: random.int(32, 33),
    interlaced: random.chance(0.5),
    fieldOrder: random.pick(['f0', 'f1', 'any']),
    fifoDepth: random.pick([32, random.int(32, 200)]),
    extractAncillary: wires.sync === 'embedded' && wires.bitsPerSample === ancillaryBits,
  };
}
