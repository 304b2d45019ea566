import { proxy, wrap } from 'comlink';
import type { RenderOptions } from '../renderer.ts';
import type { Scene } from '../scene/scene.ts';
import type { ComparisonService, Difference } from './comparison.worker.ts';

/** Judging two large pictures takes seconds, so a worker with devices of its own does all of it. */
export class Comparer {
  private readonly worker = new Worker(new URL('./comparison.worker.ts', import.meta.url), { type: 'module' });
  private readonly service = wrap<ComparisonService>(this.worker);
  private failure?: Error;
  private jobs = 0;

  /** An abort rejects at once; the worker stops when it can. */
  compare(scene: Scene, { signal, onProgress, ...settings }: RenderOptions): Promise<Difference> {
    const id = this.jobs++;
    const report = (done: number): void => {
      if (!signal?.aborted) onProgress?.(done);
    };
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.worker.onerror = () => {
        this.failure = new Error('the comparison stopped; reload the page to try again');
        reject(this.failure);
      };
      signal?.addEventListener('abort', () => {
        void this.service.cancel(id);
        reject(signal.reason);
      });
      this.service.compare(id, scene, settings, proxy(report)).then(resolve, reject);
    });
  }
}
