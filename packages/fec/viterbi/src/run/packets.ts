import { counted } from '@ip/common';
import { refusalIn, symbolsPerStep, type Code } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import type { Mark, ViterbiInput } from '../data.js';
import { inFields } from '../fields.js';
import type { FileSteps, Note } from './reading.js';

/** Steps of one block whose bits are still to come. */
export interface Owed {
  steps: number;
  sectors: Uint8Array | undefined;
  readonly codeSet: number;
  readonly last: boolean;
}

function lengthFault(
  config: ViterbiConfig,
  code: Code,
  steps: number,
  isWhole: boolean,
): string | undefined {
  const { holdsBlock, isTailBiting, maxBlock } = config;
  if (holdsBlock && steps > maxBlock) {
    const otherwise = isTailBiting ? '' : ', or set optimization=none for any length';
    const cure = `raise maxBlock${otherwise}. A raw file is one block, and in text a blank line ends one`;
    return `step ${maxBlock + 1} is past maxBlock=${maxBlock}; ${cure}`;
  }
  const least = code.constraintLength - 1;
  if (!isTailBiting || !isWhole || steps >= least) return undefined;
  return `found ${counted(steps, 'step')}, but a tail-biting block has at least ${least}`;
}

function marksOf(steps: number, start: Mark['start'], last: boolean): Mark[] {
  const end = last ? {} : undefined;
  if (steps === 1) return [{ step: 0, start, end }];
  return [
    { step: 0, start },
    { step: steps - 1, end },
  ];
}

/** Erased steps that push the last bits out of a `continuous` core. */
function flush({ traceback, fields }: ViterbiConfig): ViterbiInput {
  const length = 2 * traceback * fields;
  return { symbols: new Int8Array(length), erased: new Uint8Array(length).fill(1) };
}

/** Frames the blocks of a file as packets, and lists in `owed` what they should give. */
export async function* asPackets(
  name: string,
  config: ViterbiConfig,
  chunks: AsyncIterable<FileSteps>,
  owed: Owed[],
  note: Note,
): AsyncGenerator<ViterbiInput> {
  let blocks = 0;
  let stepsInBlock = 0;
  for await (const chunk of chunks) {
    const { codeSet = config.inputCodeSet, last, sectors } = chunk;
    const code = config.codes[codeSet]!;
    const steps = chunk.symbols.length / symbolsPerStep(code);
    if (steps === 0) continue;

    const start = stepsInBlock === 0 ? { codeSet } : undefined;
    if (start !== undefined) blocks++;
    const fault = lengthFault(config, code, stepsInBlock + steps, last);
    if (fault !== undefined) throw refusalIn(name, fault, `block ${blocks}`);
    stepsInBlock = last ? 0 : stepsInBlock + steps;

    owed.push({ steps, sectors, codeSet, last });
    const marks = marksOf(steps, start, last && config.hasPackets);
    yield { ...inFields(config, code, chunk), marks };
  }
  if (blocks === 0) note('the input holds no symbols');
  if (config.hasPackets) return;

  if (config.termination === 'tailBiting' || (blocks > 1 && config.termination === 'truncated')) {
    const stream = 'optimization=continuous decodes one unbroken stream';
    note(`${stream}, so bits at the ends of ${config.termination} blocks may be wrong`);
  }
  yield flush(config);
}
