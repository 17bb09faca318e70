import { choice, flag, int, real, type Param, type ParamsOf } from '@ip/core';
import { codeParams, decoderPresets, testDataParams } from '@ip/trellis';

/** The shortest traceback, also for `tb_length`. */
export const minTraceback = 8;

export const maxTestBits = 49_999_999;

const bestStateFinder: Param<boolean | undefined> = {
  ...flag({
    default: true,
    doc: 'Starts tracebacks at the best state, not at state 0; by default on where it is allowed',
  }),
  default: undefined,
};

export const params = {
  ...codeParams,

  architecture: choice(['parallel', 'hybrid'], {
    default: 'parallel',
    doc: 'parallel takes a step on every clock; hybrid keeps its metrics in RAM and is smaller',
  }),
  optimization: choice(['none', 'block', 'continuous'], {
    default: 'none',
    doc: 'For parallel: block traces back once over a whole block; continuous has no packets',
  }),
  bestStateFinder,
  acsUnits: int({
    min: 1,
    max: 16,
    default: 1,
    doc: 'For hybrid: butterflies on each clock, a power of two',
  }),
  softBits: int({ min: 1, max: 16, default: 3, doc: 'Bits in a symbol; 1 is a hard decision' }),
  traceback: int({
    min: minTraceback,
    max: 1024,
    doc: 'Steps traced back before a bit is trusted; by default 6 constraint lengths',
  }),
  berEstimator: flag({
    default: false,
    doc: 'Counts the input symbols that disagree with the re-encoded output',
  }),
  nodeSync: flag({ default: false, doc: 'Adds a port that rotates the symbols of each step' }),
  errorCountBits: int({ min: 4, max: 32, default: 16, doc: 'Bits in numerr, which saturates' }),
  packedPorts: flag({ default: false, doc: 'Joins the buses into sink_data and out_data' }),

  ...testDataParams,
  bitsPerBlock: int({
    min: 3,
    max: maxTestBits,
    doc: 'Test data: steps in a block, not counting its tail; by default 200, or what fits',
  }),

  inputAmplitude: real({
    min: 1e-30,
    max: 1e30,
    doc: 'For run: the size of a clean symbol in the file, which is then quantised and clipped',
  }),
  inputPositive: choice(['zero', 'one'], {
    default: 'zero',
    doc: 'For run: the bit that a positive soft symbol stands for',
  }),
  inputKind: choice(['auto', 'soft', 'bits'], {
    default: 'auto',
    doc: 'For run: whether the file holds soft symbols or coded bits, 0 and 1',
  }),
  inputCodeSet: int({ min: 0, max: 7, default: 0, doc: 'For run: the code set of the file' }),
};

export type ViterbiParams = ParamsOf<typeof params>;

export const presets: Readonly<Record<string, Partial<ViterbiParams>>> = decoderPresets;
