import { previewOf, type Panel } from '@ip/core';
import type { Subject } from '../choices.js';
import { deepCopy } from './input.js';
import { settle, type Opened } from './settle.js';

/** Enough for a frame of video, and still quick. */
const previewBytes = 8 << 20;

async function startOf({ files, job }: Opened, config: unknown): Promise<unknown[]> {
  const chunks: unknown[] = [];
  for await (const chunk of job.read(config)) {
    // A reader may reuse a chunk's memory.
    chunks.push(deepCopy(chunk));
    if (files.bytesRead > previewBytes) break;
  }
  return chunks;
}

export async function* preview(subject: Subject): AsyncGenerator<Panel[]> {
  // The bus changes nothing that a preview shows.
  const choices = { ...subject.choices, bus: undefined };
  const { core, input } = await settle({ ...subject, choices });
  yield* previewOf(core, input && (await startOf(input, core.config)));
}
