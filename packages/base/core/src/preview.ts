import { collect } from '@ip/common';
import type { Chart } from './chart.js';
import type { ConfiguredCore } from './configured.js';
import { stimulusOf } from './verify.js';

export interface Picture {
  /** As in `Before` and `After`. */
  readonly label: string;
  readonly width: number;
  readonly height: number;
  /** Four bytes a pixel, row by row from the top left. */
  readonly rgba: Uint8Array | Uint8ClampedArray;
}

export interface ChartPanel {
  readonly kind: 'chart';
  readonly chart: Chart;
  readonly caption?: string;
}

/** Pictures side by side. */
export interface PicturesPanel {
  readonly kind: 'pictures';
  readonly title: string;
  readonly pictures: readonly Picture[];
  readonly caption?: string;
}

/** Cells of plain text, shown in a fixed-width font. */
export interface TablePanel {
  readonly kind: 'table';
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly caption?: string;
}

/** Plain data with no functions in it, since it is posted from a worker. */
export type Panel = ChartPanel | PicturesPanel | TablePanel;

/** All the panels at once or, from a generator, better and better sets that replace each other. */
export type Preview = Panel[] | Promise<Panel[]> | Iterable<Panel[]> | AsyncIterable<Panel[]>;

export interface PreviewContext<In = unknown, Out = unknown> {
  /** For what needs more than the model, such as a simulation. */
  readonly core: ConfiguredCore;
  /** The user's own data, if any: perhaps only its start. */
  readonly input: readonly In[] | undefined;
  /** The core's seeded stimulus. */
  stimulus(): In[];
  /** Puts data through the model. */
  run(input: readonly In[]): Promise<Out[]>;
}

/** Each state of a core's preview; the last is final. Nothing, if it declares no preview. */
export async function* previewOf(
  core: ConfiguredCore,
  input?: readonly unknown[],
): AsyncGenerator<Panel[]> {
  const preview = await core.declaration.preview?.(core.config, {
    core,
    input,
    stimulus: () => stimulusOf(core, 1),
    run: (data) => collect(core.run(data)),
  });
  if (Array.isArray(preview)) yield preview;
  else if (preview !== undefined) yield* preview;
}
