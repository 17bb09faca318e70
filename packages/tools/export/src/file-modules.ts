// The Verilog behind a harness's feeds and captures. It reads and writes files, which the HDL,
// being only for hardware, cannot describe.
import type { Queue } from '@ip/bench';
import { verilogSyntax } from '@ip/hdl';
import { expectedFileName, rowFileName } from './row-files.js';

const { bitRange } = verilogSyntax;

interface Column {
  readonly port: string;
  readonly width: number;
  /** The port as a number to print. */
  readonly value: string;
  /** The low bits of the number last read. */
  readonly read: string;
  readonly signed: boolean;
}

function columnsOf(queue: Queue): Column[] {
  return Object.entries(queue.columns).map(([name, { width, signed }]) => {
    const port = `row_${name}`;
    const value = signed ? `$signed(${port})` : port;
    return { port, width, value, signed, read: `number[${width - 1}:0]` };
  });
}

function failure(message: string, ...values: string[]): string {
  return `begin $display(${[`"FAIL: ${message}"`, ...values].join(', ')}); $fatal(1); end`;
}

function opening(variable: string, name: string, mode: 'r' | 'w'): string {
  return `${variable} = $fopen("${name}", "${mode}");
    if (${variable} == 0) ${failure(`cannot open ${name}`)}`;
}

/** Spare bits in a number that is read, so that one too large for its column shows as such. */
const guardBits = 64;

const numberWidth = (columns: readonly Column[]): number =>
  Math.max(...columns.map(({ width }) => width)) + guardBits;

function numberReader(file: string, name: string, columns: readonly Column[]): string {
  return `  // Reads one decimal number. $fscanf would stop at 64 bits in some simulators.
  integer character;
  reg found;
  reg negative;
  reg signed [${numberWidth(columns) - 1}:0] number;
${readingTask('read_number', file, name, columns)}`;
}

function readingTask(task: string, file: string, name: string, columns: readonly Column[]): string {
  const width = numberWidth(columns);
  return `  task ${task};
    begin
      character = $fgetc(${file});
      while (character != -1 && (character <= 32 || character == 44)) character = $fgetc(${file});
      negative = character == 45;
      if (negative) character = $fgetc(${file});
      found = 1'b0;
      number = 0;
      while (character >= 48 && character <= 57) begin
        found = 1'b1;
        number = number * 10 + {${width - 4}'d0, character[3:0]};
        character = $fgetc(${file});
      end
      if (character > 32 && character != 44)
        ${failure(`${name} holds something other than whole numbers`)}
      if (negative) number = -number;
    end
  endtask`;
}

function fits({ width, signed }: Column): string {
  if (!signed) return `(number >>> ${width}) == 0`;
  return `((number >>> ${width - 1}) == 0 || (number >>> ${width - 1}) == -1)`;
}

export function feedModule(top: string, queue: Queue): string {
  const name = rowFileName(top, queue);
  const columns = columnsOf(queue);
  const loads = columns.map(
    (column, index) => `${index === 0 ? '' : '        read_number;\n'}\
        if (!(found && ${fits(column)}))
          ${failure(`${name}: ${column.port.slice(4)} is missing or out of range`)}
        ${column.port} <= ${column.read};`,
  );

  return `// Offers the rows of ${name}, whose columns are: ${Object.keys(queue.columns).join(' ')}
module ${top}_${queue.instance} (
  input  wire clk,
  input  wire reset,
  input  wire ready,
  output reg  valid,
  output reg  ended,
${columns.map(({ port, width }) => `  output reg  ${bitRange(width)}${port}`).join(',\n')}
);

  integer file;
  initial begin
    valid = 1'b0;
    ended = 1'b0;
${columns.map(({ port }) => `    ${port} = 0;`).join('\n')}
    ${opening('file', name, 'r')}
  end

${numberReader('file', name, columns)}

  always @(posedge clk) begin
    if (!reset && !ended && (!valid || ready)) begin
      read_number;
      valid <= found;
      ended <= !found;
      if (found) begin
${loads.join('\n')}
      end
    end
  end

endmodule
`;
}

/** The parts of a capture module that count the rows which differ from its reference file. */
function referenceParts(
  name: string,
  { reference }: Queue,
  columns: readonly Column[],
): Record<'declarations' | 'comparison' | 'report', string> {
  if (reference === undefined) return { declarations: '', comparison: '', report: '' };
  const comparisons = columns.map(
    ({ port, read }) => `        read_reference;
        if (!found || ${port} !== ${read}) differs = 1'b1;`,
  );
  return {
    declarations: `

  integer reference;
  reg differs;
  reg [63:0] differences;
  initial begin
    differences = 0;
    if ($test$plusargs("nocheck") == 0) begin
      ${opening('reference', reference, 'r').replace('\n', '\n  ')}
    end
  end

${readingTask('read_reference', 'reference', reference, columns)}`,
    comparison: `
        differs = 1'b0;
${comparisons.join('\n')}
        if (differs) differences = differences + 1;`,
    report: `
        $display("${name} differs from ${reference} in %0d of %0d rows", differences, rows);`,
  };
}

export function captureModule(top: string, queue: Queue): string {
  const name = rowFileName(top, queue);
  const expected = expectedFileName(top, queue);
  const columns = columnsOf(queue);
  const reference = referenceParts(name, queue, columns);
  const format = columns.map(() => '%0d').join(' ');
  const comparisons = columns.map(
    ({ port, value, read }) => `        read_number;
        if (!found) ${failure(`${queue.name} has more rows than ${expected}`)}
        if (${port} !== ${read})
          ${failure(`${queue.name} row %0d: expected %0d, got %0d`, 'rows', 'number', value)}`,
  );

  return `// Writes ${name}, and compares it with ${expected}.
module ${top}_${queue.instance} (
  input  wire clk,
  input  wire reset,
  input  wire valid,
  output wire full,
${columns.map(({ port, width }) => `  input  wire ${bitRange(width)}${port}`).join(',\n')}
);

  assign full = 1'b0;

  integer file;
  integer expected;
  reg checking;
  reg [63:0] rows;
  initial begin
    rows = 0;
    checking = $test$plusargs("nocheck") == 0;
    ${opening('file', name, 'w')}
    if (checking) begin
      ${opening('expected', expected, 'r').replace('\n', '\n  ')}
    end
  end

${numberReader('expected', expected, columns)}${reference.declarations}

  always @(posedge clk) begin
    if (!reset && valid !== 1'b0) begin
      rows = rows + 1;
      if (^{valid, ${columns.map(({ port }) => port).join(', ')}} === 1'bx)
        ${failure(`${queue.name} row %0d is unknown (X or Z)`, 'rows')}
      $fdisplay(file, "${format}", ${columns.map(({ value }) => value).join(', ')});
      if (checking) begin
${comparisons.join('\n')}${reference.comparison}
      end
    end
  end

  task finish;
    begin
      $fclose(file);
      if (checking) begin
        read_number;
        if (found) ${failure(`${queue.name} stopped after %0d rows`, 'rows')}${reference.report}
      end
    end
  endtask

endmodule
`;
}
