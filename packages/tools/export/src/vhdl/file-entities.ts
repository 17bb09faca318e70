// The VHDL behind a harness's feeds and captures, which read and write the same files as in Verilog.
import type { Queue } from '@ip/bench';
import { vhdlSyntax } from '@ip/hdl';
import { expectedFileName, rowFileName } from '../row-files.js';
import { context } from './support.js';

const { comment, indent, portClause, stringLiteral } = vhdlSyntax;

interface Column {
  readonly name: string;
  readonly port: string;
  readonly width: number;
  readonly signed: boolean;
  /** The variable that takes a number from a file. */
  readonly number: string;
  /** The port as a vector, even if it has one bit. */
  readonly bits: string;
}

function columnsOf(queue: Queue): Column[] {
  return Object.entries(queue.columns).map(([name, { width, signed }]) => {
    const port = `row_${name}`;
    const bits = width === 1 ? `std_logic_vector'(0 => ${port})` : port;
    return { name, port, width, signed, number: `number_${name}`, bits };
  });
}

const indented = (levels: number, lines: readonly string[]): string =>
  lines.map((line) => '  '.repeat(levels) + line).join('\n');

const failIf = (condition: string, ...message: string[]): string[] =>
  vhdlSyntax.ifThen(condition, [`fail(${message.join(' & ')});`]);

const reading = (file: string, name: string, { signed, number }: Column): string =>
  `read_number(${file}, ${stringLiteral(name)}, ${file}_rest, ${signed}, ${number}, found, fits);`;

const opening = (file: string, name: string, mode: 'read' | 'write'): string =>
  `open_rows(${file}, ${stringLiteral(name)}, ${mode}_mode);`;

function readerDeclarations(files: readonly string[], columns: readonly Column[]): string[] {
  return [
    ...files.flatMap((file) => [`file ${file} : text;`, `variable ${file}_rest : line;`]),
    ...columns.map(
      ({ number, width }) => `variable ${number} : std_logic_vector(${width - 1} downto 0);`,
    ),
    'variable found, fits : boolean;',
  ];
}

function entityHead(
  top: string,
  queue: Queue,
  note: string,
  ports: readonly vhdlSyntax.PortShape[],
): string {
  const name = `${top}_${queue.instance}`;
  return `${context(top)}

${comment(note).join('\n')}
entity ${name} is
${indented(1, portClause(ports))}
end entity;

architecture files of ${name} is`;
}

function portsOf(
  direction: 'input' | 'output',
  flags: readonly string[],
  columns: readonly Column[] = [],
): vhdlSyntax.PortShape[] {
  return [
    ...flags.map((name) => ({ name, direction, width: 1 })),
    ...columns.map(({ port, width }) => ({ name: port, direction, width })),
  ];
}

export function feedEntity(top: string, queue: Queue): string {
  const name = rowFileName(top, queue);
  const columns = columnsOf(queue);
  const loads = columns.flatMap((column, index) => [
    reading('rows', name, column),
    ...(index === 0 ? ['exit when not found;'] : []),
    ...failIf('not fits', stringLiteral(`${name}: ${column.name} is missing or out of range`)),
    `${column.port} <= ${column.number}${column.width === 1 ? '(0)' : ''};`,
  ]);
  const zeros = columns.map(({ port, width }) => `${port} <= ${vhdlSyntax.literal(0n, width)};`);
  const note = `Offers the rows of ${name}, whose columns are: ${Object.keys(queue.columns).join(' ')}`;
  const ports = [
    ...portsOf('input', ['clk', 'reset', 'ready']),
    ...portsOf('output', ['valid', 'ended'], columns),
  ];

  return `${entityHead(top, queue, note, ports)}
begin
  process
${indented(2, readerDeclarations(['rows'], columns))}
  begin
    valid <= '0';
    ended <= '0';
${indented(2, zeros)}
    ${opening('rows', name, 'read')}
    loop
      wait until rising_edge(clk) and reset = '0' and (valid = '0' or ready = '1');
${indented(3, loads)}
      valid <= '1';
    end loop;
    valid <= '0';
    ended <= '1';
    wait;
  end process;
end architecture;
`;
}

/** The parts of a capture that count the rows which differ from its reference file. */
function referenceParts(
  name: string,
  { reference }: Queue,
  columns: readonly Column[],
): Record<'declarations' | 'opening' | 'comparison' | 'report', string[]> {
  if (reference === undefined) return { declarations: [], opening: [], comparison: [], report: [] };
  const heading = stringLiteral(`${name} differs from ${reference} in `);
  return {
    declarations: [
      'file reference : text;',
      'variable reference_rest : line;',
      'variable differs : boolean;',
      'variable differences : natural := 0;',
    ],
    opening: [opening('reference', reference, 'read')],
    comparison: [
      'differs := false;',
      ...columns.flatMap((column) => [
        reading('reference', reference, column),
        `differs := differs or not fits or ${column.bits} /= ${column.number};`,
      ]),
      "differences := differences + boolean'pos(differs);",
    ],
    report: [`print(${heading} & to_string(differences) & " of " & to_string(count) & " rows");`],
  };
}

export function captureEntity(top: string, queue: Queue): string {
  const name = rowFileName(top, queue);
  const expected = expectedFileName(top, queue);
  const columns = columnsOf(queue);
  const reference = referenceParts(name, queue, columns);
  const row = `${stringLiteral(`${queue.name} row `)} & to_string(count)`;

  const isUnknown = ['valid', ...columns.map(({ port }) => port)].map((port) => `is_x(${port})`);
  const writes = columns.map(
    ({ bits, signed }, index) =>
      `write(row, ${index === 0 ? '' : '" " & '}decimal(${bits}, ${signed}));`,
  );
  const comparisons = columns.flatMap((column) => [
    reading('expected', expected, column),
    ...failIf('not found', stringLiteral(`${queue.name} has more rows than ${expected}`)),
    ...failIf('not fits', stringLiteral(`${expected}: ${column.name} is out of range`)),
    ...failIf(
      `${column.bits} /= ${column.number}`,
      row,
      `": expected " & decimal(${column.number}, ${column.signed})`,
      `", got " & decimal(${column.bits}, ${column.signed})`,
    ),
  ]);
  const ending = [
    reading('expected', expected, columns[0]!),
    ...failIf(
      'found',
      stringLiteral(`${queue.name} stopped after `),
      'to_string(count)',
      '" rows"',
    ),
    ...reference.report,
  ];
  const ifChecking = (body: string[]): string[] => ['if checking then', ...indent(body), 'end if;'];
  const ports = [
    ...portsOf('input', ['clk', 'reset', 'valid'], columns),
    ...portsOf('output', ['full']),
  ];

  return `${entityHead(top, queue, `Writes ${name}, and compares it with ${expected}.`, ports)}
begin
  full <= '0';

  process
    file rows : text;
    variable row : line;
    variable count : natural := 0;
${indented(2, [...readerDeclarations(['expected'], columns), ...reference.declarations])}
  begin
    ${opening('rows', name, 'write')}
    wait until rising_edge(clk);
${indented(2, ifChecking([opening('expected', expected, 'read'), ...reference.opening]))}
    loop
      wait until finishing or (rising_edge(clk) and reset = '0' and valid /= '0');
      exit when finishing;
      count := count + 1;
${indented(3, failIf(isUnknown.join(' or '), row, '" is unknown (U, X or Z)"'))}
${indented(3, writes)}
      writeline(rows, row);
${indented(3, ifChecking([...comparisons, ...reference.comparison]))}
    end loop;
    file_close(rows);
${indented(2, ifChecking(ending))}
    wait;
  end process;
end architecture;
`;
}
