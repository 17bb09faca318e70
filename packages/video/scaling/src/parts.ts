import type { Random } from '@ip/common';
import type { ParamShape } from '@ip/core';
import type { Size, VideoCoreDefinition } from '@ip/video';
import { scalerModel } from './model/model.js';
import type { ScalerConfig } from './registers.js';
import { figuresOf, multipliersOf, tableFiles, tablePanels, warningsOf } from './report.js';
import { scalerRtl } from './rtl/scaler.js';
import { directions } from './scaling.js';
import { restoreTables, scalerBench, scalerStimulus } from './stimulus.js';
import { scalerTiming } from './timing.js';

type OwnParts = 'id' | 'summary' | 'version' | 'params' | 'presets' | 'derive' | 'randomParams';

/** All of a scaler's declaration that follows from its `ScalerConfig`. */
export const scalerParts: Omit<VideoCoreDefinition<ParamShape, ScalerConfig>, OwnParts> = {
  model: scalerModel,
  rtl: scalerRtl,
  stimulus: scalerStimulus,
  bench: scalerBench,
  wipe: restoreTables,
  timing: ({ scaling }) => scalerTiming(scaling),
  resources: ({ scaling }) => ({ multipliers: multipliersOf(scaling) }),
  figures: ({ scaling }) => figuresOf(scaling),
  extraFiles: ({ scaling }, name) => tableFiles(scaling, name),
  panels: ({ scaling }) => tablePanels(scaling),
  pictures: {
    // Only a core that follows control packets takes a picture below its least size.
    implied: ([format], usual) => {
      const rows = format?.scan === 'progressive' ? format.height : (format?.height ?? 0) / 2;
      const isExact =
        format === undefined || (format.width === usual.width && rows === usual.height);
      return isExact ? usual : { ...usual, runtimeControl: true };
    },
    input: ({ scaling }) => ({
      samplings: [scaling.is422 ? '422' : '444'],
      [scaling.hasRuntimeSize ? 'largest' : 'fixed']: scaling.input,
    }),
    output({ scaling }, { input, note }) {
      warningsOf(scaling).forEach((warning) => note(warning));
      if (input !== undefined && input.scan !== 'progressive') {
        note('each field is scaled as a frame, so outputHeight is that of a field');
      }
      return {};
    },
  },
};

/** Small sizes, from `least` up, that shrink or enlarge each way. */
export function randomSizes(
  random: Random,
  least: number,
  unit = 1,
): Size & Record<'outputWidth' | 'outputHeight', number> {
  const side = (): number =>
    unit * Math.ceil(random.pick([least, random.int(least, least + 12)]) / unit);
  return { width: side(), height: side(), outputWidth: side(), outputHeight: side() };
}

/** Values for parameters such as `Taps` in both directions, drawn apart unless they are shared. */
export function randomFilters(
  isShared: boolean,
  draw: () => Record<string, unknown>,
): Record<string, unknown> {
  const first = draw();
  const entries = directions.flatMap((direction, index) =>
    Object.entries(isShared || index === 0 ? first : draw()).map(
      ([suffix, value]) => [direction + suffix, value] as const,
    ),
  );
  return Object.fromEntries(entries);
}
