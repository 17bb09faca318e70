import type { JobName, Reply, RequestOf, ResultOf } from '../work/jobs.js';

const lostWorker = 'the worker could not start, or ran out of memory; try reloading the page';

/** A worker that does one job at a time. A job in a tight loop hears nothing, so it is ended. */
export class Lane {
  private worker: Worker | undefined;
  private isBusy = false;

  run<Name extends JobName>(
    name: Name,
    request: RequestOf<Name>,
    onReply: (reply: Reply<ResultOf<Name>>) => void,
  ): void {
    this.cancel();
    this.worker ??= new Worker(new URL('worker.js', import.meta.url), { type: 'module', name });
    this.isBusy = true;
    this.worker.onmessage = ({ data }: MessageEvent<Reply<ResultOf<Name>>>) => {
      this.isBusy = !data.isFinal;
      onReply(data);
    };
    this.worker.onerror = () => {
      this.close();
      onReply({ failure: { kind: 'fault', message: lostWorker }, isFinal: true });
    };
    this.worker.postMessage({ name, request });
  }

  /** An idle worker is kept, with the core that it has loaded. */
  cancel(): void {
    if (this.isBusy) this.close();
  }

  close(): void {
    if (this.worker !== undefined) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }
}
