import { parentPort, workerData } from 'node:worker_threads';
import { loadCore } from '@ip/catalog';
import { Sweep, type Job, type Plan } from '@ip/error-rate';

const plan = workerData as Plan;
const sweep = new Sweep(await loadCore(plan.core), plan);

parentPort!.on('message', (job: Job) => parentPort!.postMessage(sweep.measure(job)));
