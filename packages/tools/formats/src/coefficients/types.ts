/** Whether each row or each column is a bank, or all the values are one. */
export type BankLayout = 'rows' | 'columns' | 'flat';

export interface CoefficientOptions {
  /** Bits in a binary or hexadecimal .coe word, where the file does not say. */
  readonly width?: number;
  /** Whether such a word is two's complement. True by default. */
  readonly signed?: boolean;
  readonly layout?: BankLayout;
}

export interface CoefficientFile {
  banks: number[][];
  /** The line of each tap, for the formats that have lines. */
  lines?: number[][];
  /** The word length that the file states. */
  width?: number;
  /** The fraction length that the file states. `banks` holds the scaled, real values. */
  fractionBits?: number;
}
