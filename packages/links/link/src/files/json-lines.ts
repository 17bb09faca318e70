import { quoted, Refusal, suggestion, type ByteSource } from '@ip/common';
import { lineBatches, parseJsonLine, refusalAt, type Line } from '@ip/formats';
import { bytesOfHex, hexOf, type Packet } from '../packet.js';
import { maxPacketBytes, type Found, type PacketWriter } from './format.js';

const example = '{"port":0,"data":"45000054"}';
const keys = ['port', 'data', 'priority', 'error', 'reverse'];

const shown = (value: unknown): string =>
  typeof value === 'string' ? quoted(value) : JSON.stringify(value).slice(0, 40);

/** Takes the forms in which tools print bytes: `0a1b`, `0x0A1B`, `0a:1b`, `0a 1b` and `0a-1b`. */
function dataOf(value: unknown): Uint8Array {
  if (typeof value !== 'string') {
    const found = value === undefined ? 'missing' : shown(value);
    throw new Refusal(`data is ${found}; give hexadecimal text, as in ${example}`);
  }
  const groups = value.split(/[\s:-]+/).map((group) => group.replace(/^0x/i, ''));
  const hex = groups.join('');
  const [stray] = /[^\da-f]/i.exec(hex) ?? [];
  if (stray !== undefined)
    throw new Refusal(`data holds ${quoted(stray)}, which is not hexadecimal`);
  if (groups.some(({ length }) => length % 2 === 1)) {
    throw new Refusal('data has an odd number of digits; a byte takes two');
  }
  if (hex.length > 2 * maxPacketBytes) {
    throw new Refusal(`data has ${hex.length / 2} bytes; the limit is ${maxPacketBytes}`);
  }
  return bytesOfHex(hex);
}

function wholeNumber(key: string, value: unknown): number {
  const number =
    typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : (value ?? 0);
  if (typeof number === 'number' && Number.isSafeInteger(number) && number >= 0) return number;
  throw new Refusal(`${key} is ${shown(value)}; it must be a whole number, 0 or more`);
}

function isSet(key: string, value: unknown): boolean {
  if (value === true || value === 1) return true;
  if (value === false || (value ?? 0) === 0) return false;
  throw new Refusal(`${key} is ${shown(value)}; it must be true or false`);
}

function packetOf(value: unknown): Packet {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new Refusal(`each line must be one object, as in ${example}`);
  }
  const fields = value as Record<string, unknown>;
  for (const key of Object.keys(fields).filter((given) => !keys.includes(given))) {
    throw new Refusal(`a packet has no ${quoted(key)}; ${suggestion(key, keys)}`);
  }
  const priority = wholeNumber('priority', fields.priority);
  return {
    port: wholeNumber('port', fields.port),
    data: dataOf(fields.data),
    ...(priority > 0 && { priority }),
    ...(isSet('error', fields.error) && { error: true }),
    ...(isSet('reverse', fields.reverse) && { reverse: true }),
  };
}

function foundAt(name: string, line: Line): Found | undefined {
  if (/^\s*(?:\[|\{\s*$)/.test(line.text)) {
    const cure = "`jq -sc 'flatten[]'` makes that of other JSON";
    throw refusalAt(name, line.number, `each line must be one object, as in ${example}; ${cure}`);
  }
  const value = parseJsonLine(name, line);
  if (value === undefined) return undefined;
  try {
    return { packet: packetOf(value), place: `line ${line.number}` };
  } catch (error) {
    throw error instanceof Refusal ? refusalAt(name, line.number, error.message) : error;
  }
}

export async function* readJsonLines(source: ByteSource): AsyncGenerator<Found> {
  for await (const lines of lineBatches(source)) {
    for (const line of lines) {
      const found = foundAt(source.name, line);
      if (found !== undefined) yield found;
    }
  }
}

export class JsonLinesWriter implements PacketWriter {
  private readonly encoder = new TextEncoder();

  write({ port, data, priority = 0, error = false, reverse = false }: Packet): Uint8Array[] {
    const extras = {
      ...(priority > 0 && { priority }),
      ...(error && { error }),
      ...(reverse && { reverse }),
    };
    return [this.encoder.encode(`${JSON.stringify({ port, data: hexOf(data), ...extras })}\n`)];
  }

  end(): Uint8Array[] {
    return [];
  }
}
