import { verilogSyntax } from '@ip/hdl';

/** Comment lines that open with `mark`, in which any text stays a comment. */
export function comment(mark: '#' | '--', ...notes: string[]): string[] {
  // In Tcl, a backslash that wrapping has left at the end would swallow the next line.
  const text = notes.join('\n').replaceAll('\\', '/');
  return verilogSyntax.comment(text).map((line) => mark + line.slice('//'.length));
}

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').replace(/[^ -~]/gu, '?');

export function cComment(text: string): string {
  return `/* ${oneLine(text).replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ')} */`;
}

/** One Tcl word, in which nothing is substituted. */
export function tclWord(value: string | number | boolean): string {
  const text = oneLine(String(value));
  return /^[\w./-]+$/.test(text) ? text : `"${text.replace(/["$[\]\\{}]/g, '\\$&')}"`;
}

export function yamlString(text: string): string {
  return JSON.stringify(oneLine(text));
}

export function xmlText(text: string): string {
  return oneLine(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export const hex = (value: number | bigint): string => `0x${value.toString(16).toUpperCase()}`;
