import { Mismatch, Refusal } from '@ip/core';
import { jobs, type Failure, type JobName, type Reply } from './jobs.js';

type AnyJob = (request: unknown, report: (result: unknown) => void) => Promise<unknown>;

const reply = (message: Reply<unknown>): void => postMessage(message);

function failureOf(error: unknown): Failure {
  if (error instanceof Refusal) return { kind: 'refusal', message: error.message };
  if (error instanceof Mismatch) return { kind: 'mismatch', message: error.message };
  console.error(error);
  return { kind: 'fault', message: String(error) };
}

addEventListener('message', ({ data }: MessageEvent<{ name: JobName; request: unknown }>) => {
  (jobs[data.name] as AnyJob)(data.request, (result) => reply({ result, isFinal: false }))
    .then((result) => reply({ result, isFinal: true }))
    .catch((error: unknown) => reply({ failure: failureOf(error), isFinal: true }));
});
