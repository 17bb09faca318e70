import { Worker } from 'node:worker_threads';
import type { Counts, Job, Plan } from '@ip/error-rate';

interface Thread {
  readonly worker: Worker;
  /** A worker answers in the order in which it is asked. */
  readonly waiting: { resolve(counts: Counts): void; reject(error: Error): void }[];
  failure?: Error;
}

/** Threads that measure the batches of one plan. Each starts only when there is work for it. */
export class Pool {
  private readonly threads: Thread[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly size: number,
  ) {}

  measure(job: Job): Promise<Counts> {
    const { worker, waiting, failure } = this.leastBusy();
    if (failure !== undefined) return Promise.reject(failure);
    worker.postMessage(job);
    return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private leastBusy(): Thread {
    const [thread] = this.threads.toSorted((a, b) => a.waiting.length - b.waiting.length);
    const isFull = this.threads.length === this.size;
    return thread !== undefined && (isFull || thread.waiting.length === 0) ? thread : this.start();
  }

  private start(): Thread {
    const entry = new URL(import.meta.resolve('@ip/cli/ber-worker'));
    const thread: Thread = { worker: new Worker(entry, { workerData: this.plan }), waiting: [] };
    thread.worker.on('message', (counts: Counts) => thread.waiting.shift()?.resolve(counts));
    thread.worker.on('error', (error: Error) => {
      thread.failure = error;
      for (const waiter of thread.waiting.splice(0)) waiter.reject(error);
    });
    this.threads.push(thread);
    return thread;
  }
}
