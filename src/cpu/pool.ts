import { type Remote, wrap } from 'comlink';
import { DeviceError } from '../errors.ts';
import type { WorkerHandle, WorkerSource } from '../platform.ts';
import type { Job } from './band.ts';
import { patchBetween } from './patch.ts';
import type { BandWorker } from './worker.ts';

/** A worker, as the main thread sees it. */
export class Thread {
  alive = true;
  private readonly remote: Remote<BandWorker>;
  /** How to reject each call that is under way. */
  private readonly pending = new Set<(error: Error) => void>();
  private job: Job | undefined;

  constructor(private readonly handle: WorkerHandle) {
    this.remote = wrap(handle.endpoint);
    handle.setBusy(false);
    handle.failed.catch((error: Error) => this.stop(`a worker thread failed: ${error.message}`));
  }

  load(job: Job): Promise<void> {
    const patch = patchBetween(this.job, job);
    this.job = job;
    return this.call((worker) => worker.load(patch));
  }

  /** After any failure the worker's state is unknown, so it is stopped. */
  call<Result>(send: (worker: Remote<BandWorker>) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (!this.alive) throw new DeviceError('a worker thread has stopped');
      this.pending.add(reject);
      this.handle.setBusy(true);
      send(this.remote).then(
        (result) => {
          this.pending.delete(reject);
          this.handle.setBusy(this.pending.size > 0);
          resolve(result);
        },
        (error: Error) => {
          reject(error);
          this.stop(`a worker thread failed: ${error.message}`);
        },
      );
    });
  }

  stop(reason: string): void {
    this.alive = false;
    this.handle.terminate();
    for (const reject of this.pending) reject(new DeviceError(reason));
    this.pending.clear();
  }
}

/** Threads start when there is first work for them, and one that died is replaced. */
export class Pool {
  private threads: Thread[] = [];
  private disposed = false;

  constructor(private readonly source: WorkerSource) {}

  /** As many threads as there are cores, or tasks if those are fewer. */
  threadsFor(tasks: number): Thread[] {
    if (this.disposed) throw new DeviceError('the renderer was disposed');
    const count = Math.min(tasks, this.source.cores);
    this.threads = this.threads.filter((thread) => thread.alive);
    while (this.threads.length < count) this.threads.push(new Thread(this.source.start()));
    return this.threads.slice(0, count);
  }

  dispose(): void {
    this.disposed = true;
    for (const thread of this.threads.splice(0)) thread.stop('the renderer was disposed');
  }
}

/** Gives each task to the next thread that is free. After a failure no more are given out. */
export async function shareOut<Task>(
  threads: readonly Thread[],
  tasks: readonly Task[],
  run: (thread: Thread, task: Task) => Promise<void>,
): Promise<void> {
  let next = 0;
  try {
    await Promise.all(
      threads.map(async (thread) => {
        while (next < tasks.length) await run(thread, tasks[next++]);
      }),
    );
  } finally {
    next = tasks.length;
  }
}
