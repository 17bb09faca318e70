import type { Simulator } from './simulator.js';

/** The values of one signal, a column each. */
export interface Trace {
  readonly name: string;
  readonly isBit: boolean;
  readonly values: readonly bigint[];
}

const largestDecimal = 99_999n;

/** A bit is drawn as a level. A wider value is written where it changes, in hex if it is large. */
export function drawWaveform(cycles: readonly number[], traces: readonly Trace[]): string {
  const labels = traces.map(({ isBit, values }) => {
    const isLarge = values.some((value) => value > largestDecimal);
    const inHex = isLarge && values.every((value) => value >= 0n);
    return values.map((value, column) => {
      if (isBit || value === values[column - 1]) return '';
      return inHex ? `|0x${value.toString(16)}` : `|${value}`;
    });
  });
  const widths = cycles.map((cycle, column) =>
    Math.max(`${cycle}`.length + 1, ...labels.map((row) => row[column]!.length), 3),
  );
  const nameWidth = Math.max('cycle'.length, ...traces.map(({ name }) => name.length));
  const line = (name: string, cell: (column: number, width: number) => string): string => {
    const cells = widths.map((width, column) => cell(column, width).padEnd(width));
    return `${name.padEnd(nameWidth)} ${cells.join('')}`.trimEnd();
  };

  const rows = traces.map(({ name, isBit, values }, row) =>
    line(name, (column, width) =>
      isBit ? (values[column] === 0n ? '_' : '‾').repeat(width) : labels[row]![column]!,
    ),
  );
  return [line('cycle', (column) => ` ${cycles[column]}`), ...rows].join('\n');
}

/** Records signals for a test, a column a sample. `toString()` draws them. */
export interface TextWaveform {
  /** Adds a column with the present values. */
  sample(): void;
  /** Samples and then steps, for each cycle: a column shows what its clock edge sees. */
  step(cycles?: number): void;
  toString(): string;
}

/** A recorder of the named signals, which counts and steps by `clock` (by default the first). */
export function textWaveform(
  simulator: Simulator,
  names: readonly string[],
  { clock }: { clock?: string } = {},
): TextWaveform {
  const cycles: number[] = [];
  const traces = names.map((name) => {
    const isBit = simulator.signal(name).net.width === 1;
    return { name, isBit, values: new Array<bigint>() };
  });
  const sample = (): void => {
    cycles.push(simulator.cycle(clock));
    for (const { name, values } of traces) values.push(simulator.peek(name));
  };
  return {
    sample,
    step(count = 1) {
      for (let done = 0; done < count; done++) {
        sample();
        simulator.step(1, clock);
      }
    },
    toString: () => drawWaveform(cycles, traces),
  };
}
