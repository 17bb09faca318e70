import { outputSampler, outputValue, sampleValue, type Planes, type Samples } from '@ip/video';
import { sumRange, type Constants, type CscConfig } from '../config.js';

/** Fills three planes from three others, all of one length. */
export type Converter = (input: Planes, output: Planes) => void;

export function largestSum({ input }: CscConfig, constants: Constants): number {
  return Math.max(...sumRange(input, constants).map((end) => Math.abs(Number(end))));
}

/** In doubles where they are exact, and otherwise in `bigint`. */
export function plainConverter(config: CscConfig, constants: Constants): Converter {
  const { steps, links } = config;
  const { format } = links.inputs[0]!;
  const sampleOf = outputSampler(steps);
  const fitsDoubles = largestSum(config, constants) < 2 ** 51;

  const channelOf = (row: number): ((a: number, b: number, c: number) => number) => {
    const exact = [...constants.coefficients.slice(3 * row, 3 * row + 3), constants.summands[row]!];
    if (fitsDoubles) {
      const [A = 0, B = 0, C = 0, S = 0] = exact.map(Number);
      return (a, b, c) => sampleOf(A * a + B * b + C * c + S);
    }
    const [A = 0n, B = 0n, C = 0n, S = 0n] = exact;
    const mask = 2 ** steps.output.bits - 1;
    return (a, b, c) =>
      outputValue(steps, A * BigInt(a) + B * BigInt(b) + C * BigInt(c) + S) & mask;
  };

  return (input, output) => {
    const value = (plane: Samples, at: number): number => sampleValue(format, plane[at]!);
    const [first, second, third] = input as [Samples, Samples, Samples];
    output.forEach((plane, row) => {
      const channel = channelOf(row);
      for (let at = 0; at < plane.length; at++) {
        plane[at] = channel(value(first, at), value(second, at), value(third, at));
      }
    });
  };
}
