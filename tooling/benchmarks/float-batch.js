// The batch API beside MPFR in C, on the same operands.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@ip/common';
import { batchOperator, f32 } from '@ip/float';
import { bestOf, timed } from './process.js';

const count = 2 ** 23;

/** Normal numbers from 2^-20 to 2^20. */
function normals(random, signed) {
  const sign = () => (signed && random.chance(0.5) ? 2 ** 31 : 0);
  return new Uint32Array(count).map(() => sign() + random.int(107 << 23, 147 << 23));
}

function processorSeconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export function floatBatch(folder) {
  const [peer, ...files] = ['peer', 'a', 'b', 'results'].map((name) => join(folder, name));
  timed('gcc', ['-O2', join(import.meta.dirname, 'float-peer.c'), '-o', peer, '-lmpfr']);

  return ['add', 'multiply', 'divide', 'sqrt'].map((operation) => {
    const random = new Random(1);
    const pair = [normals(random, operation !== 'sqrt'), normals(random, true)];
    pair.forEach((array, index) => writeFileSync(files[index], array));

    const operator = batchOperator(operation, { format: f32 });
    const into = { bits: new Uint32Array(count), flags: new Uint8Array(count) };
    const operands = operation === 'sqrt' ? pair.slice(0, 1) : pair;
    const { ours, mpfr } = bestOf(3, {
      ours: () => processorSeconds(() => operator(operands, into)),
      mpfr: () => Number(timed(peer, [operation, ...files, String(count)]).printed),
    });
    assert.ok(readFileSync(files[2]).equals(Buffer.from(into.bits.buffer)), 'the results differ');
    return {
      operation,
      'M a second': count / ours / 1e6,
      MPFR: count / mpfr / 1e6,
      ratio: mpfr / ours,
    };
  });
}
