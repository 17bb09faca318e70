import { counted, memorySink, Refusal, type ByteSink } from '@ip/common';
import { Mismatch, verify } from '@ip/core';
import type { Subject } from '../choices.js';
import { checkSize } from './input.js';
import { settle } from './settle.js';

export interface Simulation {
  readonly subject: Subject;
  /** The chance of an idle or a stall on each clock. */
  readonly stall: number;
}

export interface CompareRequest extends Simulation {
  /** Its extension selects the format. Empty for the input's own or, failing that, text. */
  readonly outputName: string;
}

export type Comparison =
  | { readonly state: 'running'; readonly share: number }
  | {
      readonly state: 'agreed';
      /** How much was compared, as in `300 results`. */
      readonly amount: string;
      readonly notes: readonly string[];
      readonly output?: File;
    };

interface Written {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly notes: readonly string[];
}

type Chunks = AsyncIterable<unknown>;

/** What `ipcore run` would write, with the model or, given `rtl`, the simulator. */
async function written(
  { subject, stall }: Simulation,
  name: string,
  rtl?: { onProgress(share: number): void },
): Promise<Written> {
  const { core, input } = await settle(subject);
  const { job, files } = input!;
  async function* watched(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      yield chunk;
      rtl?.onProgress(files.shareRead);
    }
  }
  const data = watched(job.read(core.config));
  const results = rtl === undefined ? core.run(data) : core.simulate(data, { stall });

  const memory = memorySink(name);
  let size = 0;
  const sink: ByteSink = {
    ...memory,
    write(bytes) {
      checkSize(name, (size += bytes.length));
      return memory.write(bytes);
    },
  };
  const notes: string[] = [];
  await job.write(core.config, sink, results, (note) => notes.push(note));
  return { name, bytes: memory.bytes(), notes };
}

async function fromModel(request: CompareRequest): Promise<Written> {
  if (request.outputName !== '') return written(request, request.outputName);
  const [, stem, extension = ''] = /^(.*?)(\.[^.]*)?$/s.exec(request.subject.files[0]!.name)!;
  try {
    return await written(request, `${stem}-out${extension}`);
  } catch (first) {
    if (!(first instanceof Refusal)) throw first;
    const name = `${stem}-out.txt`;
    const text = await written(request, name).catch((second: Error) => {
      // The user never asked for text, so its being refused is no news.
      throw second.message.includes(name) ? first : second;
    });
    return { ...text, notes: [`the output is text, since ${first.message}`, ...text.notes] };
  }
}

/** Throws a `Mismatch` unless the RTL gives what the model does. */
export async function compare(
  request: CompareRequest,
  report: (progress: Comparison) => void,
): Promise<Comparison> {
  const { subject, stall } = request;
  if (subject.files.length === 0) {
    const count = await verify((await settle(subject)).core, { stall });
    return { state: 'agreed', amount: counted(count, 'result'), notes: [] };
  }

  const model = await fromModel(request);
  const onProgress = (share: number): void => report({ state: 'running', share });
  const { name, bytes, notes } = await written(request, model.name, { onProgress });
  const at = bytes.findIndex((byte, index) => byte !== model.bytes[index]);
  if (at >= 0 || bytes.length !== model.bytes.length) {
    throw new Mismatch(`their outputs part at byte ${at >= 0 ? at : bytes.length} of ${name}`);
  }
  return {
    state: 'agreed',
    amount: `${counted(bytes.length, 'byte')} of output`,
    notes: [...new Set([...model.notes, ...notes])],
    output: new File([bytes as Uint8Array<ArrayBuffer>], name),
  };
}
