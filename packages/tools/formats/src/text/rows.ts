/** A line with its comments gone and its typography made plain. */
export interface TextLine {
  readonly number: number;
  readonly text: string;
}

/** Numbers in `cells` have a decimal point and no grouping; other cells are as written. */
export interface TableRow {
  /** There is at most one header, before the first row. A comment line is not `blank`. */
  readonly kind: 'header' | 'row' | 'blank';
  readonly line: number;
  readonly cells: readonly string[];
}

export interface TableOptions {
  /** Only whole numbers are expected, so `1,5` is two values and `1.000` is in doubt. */
  readonly integers?: boolean;
  /** Words that are values and so cannot be a header, such as `x` for an erasure. */
  readonly isValue?: (word: string) => boolean;
  /** The caller will arrange the values itself, so the lines of a pasted array are its rows. */
  readonly keepLines?: boolean;
}
