import { collect } from '@ip/common';
import { convEncoder } from './index.js';

export const block = (text, codeSet = 0) => ({
  bits: Uint8Array.from(text, Number),
  codeSet,
  last: true,
});

/** The sent bits of some steps, in order of transmission. */
export function sentBits({ words, keep }) {
  const sentOf = (word, step) =>
    [6, 5, 4, 3, 2, 1, 0].filter((at) => (keep[step] >> at) & 1).map((at) => (word >> at) & 1);
  return Array.from(words, sentOf).flat().join('');
}

/** The model, and the RTL in both of its output modes. */
export const engines = {
  model: (params, input) => convEncoder.configure(params).run(input),
  'word RTL': (params, input) => convEncoder.configure(params).simulate(input, { stall: 0.3 }),
  'serial RTL': (params, input) =>
    convEncoder.configure({ ...params, outputMode: 'serial' }).simulate(input, { stall: 0.3 }),
};

/** Each block that comes out, and the error bits at the end. */
export async function encoded(engine, params, input) {
  const output = await collect(engines[engine](params, input));
  const blocks = [];
  let open = { sent: '', points: [] };
  for (const chunk of output.flatMap(({ chunks }) => chunks)) {
    open = { sent: open.sent + sentBits(chunk), points: [...open.points, ...(chunk.points ?? [])] };
    if (!chunk.last) continue;
    blocks.push({ ...open, endState: chunk.endState });
    open = { sent: '', points: [] };
  }
  return { blocks, unended: open.sent, error: output.at(-1).error };
}
