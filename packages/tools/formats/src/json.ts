import { quoted } from '@ip/common';
import { printParseErrorCode, visit } from 'jsonc-parser';
import { limits } from './limits.js';
import { refusalAt, refusalIn } from './names.js';
import { isFence } from './text/comments.js';
import { linesOf, type Line } from './text/lines.js';
import { losesDigits, plainText } from './text/numbers.js';

type Container = unknown[] | Record<string, unknown>;

const ORDINARY = { enumerable: true, writable: true, configurable: true };

const STRING_COMMENT_OR_OTHER = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|[^\t\n -~]/g;

/** Mends what a word processor does to the syntax, and leaves the contents of strings alone. */
function withPlainSyntax(text: string): string {
  return text.replace(STRING_COMMENT_OR_OTHER, (part) =>
    part.length > 1 ? part : plainText(part).replace(/\s/, ' '),
  );
}

function syntaxFault(code: string, found: string): string {
  if (code.endsWith('Expected')) {
    const wanted = code
      .replace('Expected', '')
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    return `expected ${wanted} but found ${found === '' ? 'the end of the file' : quoted(found)}`;
  }
  return (
    `${quoted(found)} is not valid JSON; names and text take double quotes, a backslash is ` +
    'doubled, and other values look like 0.5, -3, true, false or null'
  );
}

/** Parses JSON, with comments and trailing commas allowed and duplicate keys refused. */
export function readJson(name: string, bytes: Uint8Array): unknown {
  const lines = linesOf(name, bytes);
  if (lines.every(({ text }) => text.trim() === '')) {
    throw refusalIn(name, 'is empty; it should hold JSON, such as {}');
  }
  return parseLines(name, lines);
}

/** The same for one line of JSON Lines, which may end in a comma. Undefined if it holds no value. */
export function parseJsonLine(name: string, line: Line): unknown {
  if (/^\s*(?:$|#|\/\/)/.test(line.text) || isFence(line.text)) return undefined;
  return parseLines(name, [{ ...line, text: line.text.trimEnd().replace(/,$/, '') }]);
}

function parseLines(name: string, lines: readonly Line[]): unknown {
  const text = withPlainSyntax(lines.map((line) => line.text).join('\n'));

  const root: unknown[] = [];
  const open: Container[] = [root];
  let key = '';
  const refuse = (lineIndex: number, reason: string): never => {
    throw refusalAt(name, lines[0]!.number + lineIndex, reason);
  };
  const add = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    // Assigning would give the key `__proto__` its special meaning.
    else Object.defineProperty(parent, key, { value, ...ORDINARY });
  };
  const begin = (container: Container, lineIndex: number): void => {
    add(container);
    if (open.push(container) > limits.jsonDepth + 1) {
      refuse(lineIndex, `brackets are nested more than ${limits.jsonDepth} deep`);
    }
  };
  const checkEncoding = (written: string, lineIndex: number): void => {
    if (lines[lineIndex]?.guessed !== true || !/[^\t -~]/.test(written)) return;
    refuse(
      lineIndex,
      `${quoted(written.slice(1, -1))} is in an unknown code page; save the file as UTF-8`,
    );
  };

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, lineIndex) => begin({}, lineIndex),
      onArrayBegin: (_offset, _length, lineIndex) => begin([], lineIndex),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(property, offset, length, lineIndex) {
        checkEncoding(text.slice(offset, offset + length), lineIndex);
        if (Object.hasOwn(open.at(-1)!, property)) {
          refuse(lineIndex, `${quoted(property)} is given twice; remove one`);
        }
        key = property;
      },
      onLiteralValue(value: unknown, offset, length, lineIndex) {
        const written = text.slice(offset, offset + length);
        if (typeof value === 'string') checkEncoding(written, lineIndex);
        if (typeof value === 'number' && (!Number.isFinite(value) || losesDigits(written))) {
          refuse(lineIndex, `${quoted(written)} is too large to be read exactly`);
        }
        add(value);
      },
      onError(code, offset, length, lineIndex) {
        const found = text.slice(offset, offset + length);
        refuse(lineIndex, syntaxFault(printParseErrorCode(code), found));
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}
