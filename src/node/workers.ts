import { availableParallelism } from 'node:os';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { Endpoint } from 'comlink';
import type { WorkerHandle, WorkerSource } from '../platform.ts';
import { FROM_SOURCES } from './root.ts';

const ENTRY = new URL(FROM_SOURCES ? './worker-from-sources.mjs' : './worker.js', import.meta.url);

/** Shading makes many small vectors that die young. With room for them, it spends less time collecting. */
const LIMITS = { maxYoungGenerationSizeMb: 96 };

const waiting: WorkerHandle[] = [];

export const workers: WorkerSource = {
  cores: availableParallelism(),
  start: () => waiting.shift() ?? startWorker(),
};

/** Lets the next pool's threads load their code while this one prepares the frame. */
export function startWorkersAhead(): void {
  while (waiting.length < workers.cores) {
    const handle = startWorker();
    handle.setBusy(false);
    // The pool that takes the thread will report it.
    handle.failed.catch(() => {});
    waiting.push(handle);
  }
}

function startWorker(): WorkerHandle {
  const { port1: port, port2: workerData } = new MessageChannel();
  // The process's own flags, such as --eval or a test runner's, are not meant for this thread.
  const options = { workerData, transferList: [workerData], execArgv: [], resourceLimits: LIMITS };
  const worker = new Worker(ENTRY, options);
  return {
    // A port is an EventTarget, though Node's types do not say so.
    endpoint: port as unknown as Endpoint,
    failed: new Promise((_, reject) => {
      worker.on('error', reject);
      worker.on('exit', (code) => reject(new Error(`it exited with status ${code}`)));
    }),
    setBusy(busy) {
      for (const handle of [worker, port]) handle[busy ? 'ref' : 'unref']();
    },
    terminate: () => void worker.terminate(),
  };
}
