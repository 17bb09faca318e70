import { ParameterRefusal } from '@ip/common';
import { flag, int, type ParamShape } from '@ip/core';
import { planeCount, type StreamFormat } from '@ip/video';

export const motionParams = {
  chroma422: flag({
    default: false,
    doc: 'The two planes are 4:2:2, so Cb and Cr are kept apart; by default, whenever there are two',
  }),
  motionShift: int({
    min: 0,
    max: 3,
    default: 1,
    doc: 'Each step halves the motion that is measured, and so favours the previous field',
  }),
};

/** As it was set, or else as the planes suggest. */
export function settledChroma(format: StreamFormat, given: boolean | undefined): boolean {
  const planes = planeCount(format);
  if (given !== true || planes === 2) return given ?? planes === 2;
  throw new ParameterRefusal('chroma422', `4:2:2 has 2 planes, not ${planes}`);
}

/** Refuses any of `unused` that is not at its default. */
export function refuseUnused(
  values: Readonly<Record<string, unknown>>,
  unused: ParamShape,
  reason: string,
): void {
  for (const [name, param] of Object.entries(unused)) {
    if (values[name] !== param.default)
      throw new ParameterRefusal(name, `it has no effect ${reason}`);
  }
}
