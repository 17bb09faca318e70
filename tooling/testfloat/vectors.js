import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { quoted, Refusal } from '@ip/common';

const modes = {
  rne: 'nearestEven',
  rtz: 'towardZero',
  rdn: 'down',
  rup: 'up',
  rmm: 'nearestAway',
};

/** The vector files of a folder. `rounding` is undefined for a mode that no core has. */
export function vectorFiles(folder) {
  return readdirSync(folder)
    .toSorted()
    .flatMap((name) => {
      const [, operation, mode = 'rne'] = /^(\w+)(?:\.(\w+))?\.txt(?:\.gz)?$/.exec(name) ?? [];
      if (operation === undefined) return [];
      const rounding = Object.hasOwn(modes, mode) ? modes[mode] : undefined;
      return [{ name, path: join(folder, name), operation, rounding }];
    });
}

async function* lineBatches({ name, path }) {
  const bytes = createReadStream(path);
  const stream = name.endsWith('.gz') ? pipeline(bytes, createGunzip(), () => {}) : bytes;
  let rest = '';
  try {
    for await (const text of stream.setEncoding('utf8')) {
      const lines = (rest + text).split('\n');
      rest = lines.pop();
      yield lines;
    }
  } catch (error) {
    throw new Refusal(`cannot read ${name}: ${error.message}`);
  }
  yield [rest];
}

/** Streams a file's cases, in batches. */
export async function* casesIn(file, operandCount) {
  const form = new RegExp(`^[\\da-f]+(\\s+[\\da-f]+){${operandCount + 1}}$`, 'i');
  let line = 0;
  for await (const lines of lineBatches(file)) {
    yield lines.flatMap((written) => {
      const text = written.trim();
      line++;
      if (text === '') return [];
      if (!form.test(text)) {
        const wanted = `${operandCount + 2} hexadecimal numbers`;
        throw new Refusal(`${file.name}, line ${line}: found ${quoted(text)}, not ${wanted}`);
      }
      const values = text.split(/\s+/).map((word) => BigInt(`0x${word}`));
      const [result, flags] = values.splice(-2);
      return [{ file, line, text, operands: values, result, flags }];
    });
  }
}
