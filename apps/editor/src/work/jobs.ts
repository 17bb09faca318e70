import { loadCore } from '@ip/catalog';
import type { Panel } from '@ip/core';
import type { Subject } from '../choices.js';
import type { Recording } from '../waves/recording.js';
import { check } from './check.js';
import { compare, type Simulation } from './compare.js';
import { describe, type Description } from './describe.js';
import type { Generated, GenerateRequest } from './generate.js';
import { readParameterFile } from './parameter-file.js';
import { preview } from './preview.js';
import { recordWaves } from './record.js';
import { settle } from './settle.js';

/** What a worker can do. A job may `report` early forms of its result. */
export const jobs = {
  describe: async (coreId: string): Promise<Description> => describe(await loadCore(coreId)),
  check,
  compare,
  readParameterFile,

  async preview(subject: Subject, report: (panels: Panel[]) => void): Promise<Panel[]> {
    let latest: Panel[] = [];
    for await (latest of preview(subject)) report(latest);
    return latest;
  },

  async record({ subject, stall }: Simulation): Promise<Recording> {
    const { core, input } = await settle(subject);
    return recordWaves(core, { input: input?.job.read(core.config), stall });
  },

  generate: async (request: GenerateRequest): Promise<Generated> =>
    (await import('./generate.js')).generateZip(request),
};

export type JobName = keyof typeof jobs;
export type RequestOf<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;

export interface Failure {
  /** A refusal is the input's fault, a mismatch the core's, and a fault anything else. */
  readonly kind: 'refusal' | 'mismatch' | 'fault';
  readonly message: string;
}

export type Reply<Result> =
  | { readonly result: Result; readonly isFinal: boolean }
  | { readonly failure: Failure; readonly isFinal: true };
