import { comment as verilogComment, indent } from '../verilog/syntax.js';

export { commaList, indent, wrap } from '../verilog/syntax.js';

export type VectorType = 'unsigned' | 'signed' | 'std_logic_vector';
export type TypeMark = 'std_logic' | VectorType;

export const libraries = [
  'library ieee;',
  'use ieee.std_logic_1164.all;',
  'use ieee.numeric_std.all;',
];

/** `unsigned(7 downto 0)`, or `std_logic` for one bit. */
export function subtype(width: number, mark: TypeMark = 'std_logic_vector'): string {
  return width === 1 ? 'std_logic' : `${mark}(${width - 1} downto 0)`;
}

/** A sized literal for a bit pattern. It takes its type from where it stands. */
export function literal(value: bigint, width: number): string {
  if (width === 1) return `'${value}'`;
  return value < 1n << 31n ? `${width}d"${value}"` : `${width}x"${value.toString(16)}"`;
}

/** A string expression in which any text stays text. */
export function stringLiteral(text: string): string {
  const escape = (character: string): string => {
    const bytes = Array.from(new TextEncoder().encode(character));
    return `"${bytes.map((byte) => ` & character'val(${byte})`).join('')} & "`;
  };
  return `"${text.replaceAll('"', '""').replace(/[^ -~]/gu, escape)}"`;
}

/** Comment lines in which any text stays a comment. */
export function comment(text: string): string[] {
  // Tools obey comments that open with these words, besides those that they obey in Verilog.
  const pragma = /^-- (?=\s*(psl|rtl_synthesis|vhdl_comp_o|translate_o))/i;
  return verilogComment(text).map((line) => `--${line.slice(2)}`.replace(pragma, '-- - '));
}

export function ifThen(condition: string, body: readonly string[]): string[] {
  return [`if ${condition} then`, ...indent(body), 'end if;'];
}

/** `head (`, the items a line each, and `)`; or nothing, since VHDL has no empty list. */
export function list(head: string, items: readonly string[], separator: ',' | ';'): string[] {
  if (items.length === 0) return [];
  const lines = items.map((item, index) => (index < items.length - 1 ? item + separator : item));
  return [`${head} (`, ...indent(lines), ')'];
}

/** The lines, with a semicolon after the last. */
export function statement(lines: readonly string[]): string[] {
  return lines.map((line, index) => (index === lines.length - 1 ? `${line};` : line));
}

export interface PortShape {
  readonly name: string;
  readonly direction: 'input' | 'output';
  readonly width: number;
}

export function portClause(ports: readonly PortShape[]): string[] {
  const column = Math.max(0, ...ports.map(({ name }) => name.length));
  const items = ports.map(
    ({ name, direction, width }) =>
      `${name.padEnd(column)} : ${direction === 'input' ? 'in ' : 'out'} ${subtype(width)}`,
  );
  return statement(list('port', items, ';'));
}
