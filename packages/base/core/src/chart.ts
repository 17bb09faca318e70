export interface ChartAxis {
  readonly label?: string;
  readonly scale?: 'linear' | 'log';
  /** An end that is not given follows the data, out to a round number. */
  readonly min?: number;
  readonly max?: number;
}

/** A line. It breaks at a point that is not finite or, on a logarithmic axis, not above zero. */
export interface Series {
  /** Without one, it is left out of the legend. */
  readonly label?: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The two ends of an error bar for each point. */
  readonly errorBars?: readonly (readonly [low: number, high: number])[];
  readonly markers?: boolean;
  readonly dashed?: boolean;
  /** Small dots in any order, with no line between them. */
  readonly scatter?: boolean;
  /** An index into the palette; by default the series' own. */
  readonly colour?: number;
}

/** A shaded rectangle, such as where a curve may not go. Its ends may be infinite. */
export interface Region {
  readonly label?: string;
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
}

/** What `@ip/plot` draws. */
export interface Chart<Axis extends ChartAxis = ChartAxis> {
  readonly title?: string;
  readonly x?: Axis;
  readonly y?: Axis;
  readonly series: readonly Series[];
  readonly regions?: readonly Region[];
}
