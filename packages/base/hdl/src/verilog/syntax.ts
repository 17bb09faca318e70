import type { Attributes } from '../graph/graph.js';

export const lineLimit = 100;

/** `[7:0] `, or nothing for one bit. */
export function bitRange(width: number): string {
  return width === 1 ? '' : `[${width - 1}:0] `;
}

/** A sized literal for a bit pattern. */
export function literal(value: bigint, width: number, signed = false): string {
  if (width <= 1) return `1'b${value}`;
  const number = signed ? BigInt.asIntN(width, value) : value;
  if (number >= 1n << 32n || number <= -(1n << 32n)) return `${width}'h${value.toString(16)}`;
  return number < 0n ? `-${width}'d${-number}` : `${width}'d${number}`;
}

/** A string literal in which any text stays text. */
export function stringLiteral(text: string): string {
  const escape = (character: string): string =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `\\${byte.toString(8).padStart(3, '0')}`,
    ).join('');
  return `"${text.replace(/["\\`]|[^ -~]/gu, escape)}"`;
}

/** Comment lines in which any text stays a comment. */
export function comment(text: string): string[] {
  // Tools obey comments that open with these words.
  const pragma = /^\s*(verilator|synthesis|synopsys|pragma|altera|xilinx)\b/i;
  return text
    .split(/\r\n|[\r\n]/)
    .map((line) => line.replace(/[^ -~]|\\$/g, '?'))
    .flatMap((line) => wrap(line, lineLimit - 3))
    .map((line) => `// ${pragma.test(line) ? '- ' : ''}${line}`.trimEnd());
}

/** `(* name = "value" *) `, or nothing. */
export function attributeList(attributes: Attributes): string {
  const items = Object.entries(attributes).map(([name, value]) =>
    value === true ? name : `${name} = ${stringLiteral(value)}`,
  );
  return items.length === 0 ? '' : `(* ${items.join(', ')} *) `;
}

/** A run with no blank, except in a string or a short concatenation. */
const unbroken = /("[^"]*"|\{(?:[^{}]|\{\d+\{[^{}]*\}\}){1,60}\}|[^ ])+/g;

/** Breaks a long line at blanks, indenting the rest. */
export function wrap(line: string, limit = lineLimit): string[] {
  if (line.length <= limit) return [line];
  const margin = /^ */.exec(line)![0];
  const [first = '', ...words] = line.slice(margin.length).match(unbroken) ?? [];
  const lines = [margin + first];
  for (const word of words) {
    const last = lines.length - 1;
    if (lines[last]!.length + 1 + word.length <= limit) lines[last] += ` ${word}`;
    else lines.push(`${margin}    ${word}`);
  }
  return lines;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => (line === '' ? line : `  ${line}`));
}

/** `head begin ... end`, or `head statement` for one short statement. */
export function block(head: string, body: readonly string[]): string[] {
  const [only] = body;
  const isShort = body.length === 1 && head.length + only!.length < lineLimit - 10;
  if (isShort && head.startsWith('if') && !only!.startsWith('if')) return [`${head} ${only}`];
  return [`${head} begin`, ...indent(body), 'end'];
}

/** The items, with a comma after each but the last. */
export function commaList(items: readonly string[]): string[] {
  return items.map((item, index) => (index < items.length - 1 ? `${item},` : item));
}
