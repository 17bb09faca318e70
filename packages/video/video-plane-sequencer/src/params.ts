import { ParameterRefusal, range, type Random } from '@ip/common';
import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import { bitsPerSample, type Links, type StreamFormat, type StreamLink } from '@ip/video';
import * as z from 'zod/mini';
import { maxPlanes, parsePattern, patternParam, sourcesByName, sourcesOf } from './patterns.js';
import type { Pattern, PatternText, Source } from './patterns.js';

type ForEachOutput<T> = T | readonly T[];

function forEachOutput<T>(item: Param<T>): Param<ForEachOutput<T>> {
  const one = item.schema as z.ZodMiniType<T>;
  return {
    ...item,
    schema: z.union([one, z.array(one).check(z.length(2))]),
    doc: `${item.doc}. Two values are one for each output`,
    allowed: `${item.allowed}, or a list of two`,
    fromText: (text) =>
      text.includes(',') ? text.split(',').map((word) => item.fromText(word)) : item.fromText(text),
  };
}

const packetSources = ['din0', 'din1', 'both'] as const;

export const params = {
  bitsPerSample,
  din0: patternParam(
    'Names the planes of the input: commas part beats, and + joins planes in one',
    ['B', 'G', 'R'],
  ),
  din1: patternParam('The same for a second input, which is joined to the first', undefined),
  dout0: patternParam("The output's pattern, from any planes of the inputs", ['B+G+R']),
  dout1: patternParam('The pattern of a second output', undefined),
  twoPixels: flag({
    default: false,
    doc: 'A pattern holds two pixels, so that a name may come twice, as in Cb,Y,Cr,Y',
  }),
  packetsFrom: forEachOutput(
    choice(packetSources, { default: 'din0', doc: 'Whose packets other than video are passed on' }),
  ),
  halveWidth: forEachOutput(flag({ default: false, doc: 'Halves the width in control packets' })),
  outputFifoDepth: int({
    min: 1,
    max: 16_384,
    default: 1,
    doc: 'Beats that can wait at each output. Streams that are split and joined again need more',
  }),
};

export type SequencerParams = ParamsOf<typeof params>;

export interface OutputPlan extends Pattern {
  /** For each symbol of its pattern. */
  readonly sources: readonly Source[];
  /** The inputs whose other packets it gets, in the order of sending. */
  readonly packetInputs: readonly number[];
  readonly halvesWidth: boolean;
}

export interface SequencerConfig extends SequencerParams {
  readonly outputs: readonly OutputPlan[];
  /** Packets of din0 wait until din1 is at its video packet, as an output takes those of both. */
  readonly isOrdered: boolean;
  readonly links: Links;
}

function planOutputs(p: SequencerParams, inputs: readonly Pattern[]): OutputPlan[] {
  const byName = sourcesByName(inputs, p.twoPixels);
  const texts = [p.dout0, p.dout1].filter((text) => text !== undefined);
  for (const name of ['packetsFrom', 'halveWidth'] as const) {
    if (Array.isArray(p[name]) && texts.length < 2) {
      throw new ParameterRefusal(name, 'found two values, but there is no dout1');
    }
  }
  return texts.map((text, index) => {
    const own = <T>(value: ForEachOutput<T>): T =>
      (Array.isArray(value) ? value[index] : value) as T;
    const packetsFrom = own(p.packetsFrom);
    if (packetsFrom !== 'din0' && inputs.length < 2) {
      throw new ParameterRefusal('packetsFrom', `found ${packetsFrom}, but there is no din1`);
    }
    const pattern = parsePattern(`dout${index}`, text);
    return {
      ...pattern,
      sources: sourcesOf(`dout${index}`, pattern, byName),
      packetInputs: { din0: [0], din1: [1], both: [1, 0] }[packetsFrom],
      halvesWidth: own(p.halveWidth),
    };
  });
}

export function derive(p: SequencerParams): SequencerConfig {
  const inputs = [p.din0, p.din1]
    .filter((text) => text !== undefined)
    .map((text, index) => parsePattern(`din${index}`, text));
  const outputs = planOutputs(p, inputs);

  const formatOf = ({ names, parallel, sequence }: Pattern, isHalved: boolean): StreamFormat => {
    const pixels = p.twoPixels && !isHalved && names.length % 2 === 0 ? 2 : 1;
    return { bits: p.bitsPerSample, parallel, sequence, pixels };
  };
  const link = (name: string, pattern: Pattern, isHalved = false): StreamLink => ({
    name,
    format: formatOf(pattern, isHalved),
  });
  return {
    ...p,
    outputs,
    isOrdered: outputs.some(({ packetInputs }) => packetInputs.length > 1),
    links: {
      inputs: inputs.map((pattern, index) => link(`din${index}`, pattern)),
      outputs: outputs.map((plan, index) => link(`dout${index}`, plan, plan.halvesWidth)),
      buses: [],
    },
  };
}

export function randomParams(random: Random): Partial<SequencerParams> {
  const twoPixels = random.chance(0.3);
  const [joins, splits] = [random.chance(0.5), random.chance(0.5)];
  const pattern = (nameOf: (plane: number) => string): PatternText => {
    const parallel = random.int(1, maxPlanes);
    return range(random.int(1, maxPlanes)).map((beat) =>
      range(parallel)
        .map((lane) => nameOf(beat * parallel + lane))
        .join('+'),
    );
  };
  const names: string[] = [];
  const input = (letter: string): PatternText =>
    pattern((plane) => {
      names.push(`${letter}${twoPixels ? plane >> 1 : plane}`);
      return names.at(-1)!;
    });
  const output = (): PatternText => pattern(() => random.pick(names));
  const each = <T>(value: () => T): ForEachOutput<T> => (splits ? [value(), value()] : value());
  return {
    bitsPerSample: random.pick([4, 8, 10, random.int(4, 20)]),
    din0: input('A'),
    din1: joins ? input('B') : undefined,
    dout0: output(),
    dout1: splits ? output() : undefined,
    twoPixels,
    packetsFrom: each(() => (joins ? random.pick(packetSources) : 'din0')),
    halveWidth: each(() => random.chance(0.4)),
    outputFifoDepth: random.pick([1, 1, 3, 24]),
  };
}
