import { proxy } from 'comlink';
import type { RenderOptions } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import { SceneWorker } from '../scene-worker.ts';
import type { ComparisonService } from './comparer.worker.ts';
import type { Exhibit } from './exhibit.ts';
import type { Sides } from './sides.ts';

/** Judging two large pictures takes seconds, so a worker does all of it. */
export class Comparer {
  private readonly worker = new SceneWorker<ComparisonService>(
    () => new Worker(new URL('./comparer.worker.ts', import.meta.url), { type: 'module' }),
    'the comparison stopped; move the camera to try again',
  );
  private jobs = 0;

  /** An abort rejects at once; the worker stops when it can. */
  compare(scene: Scene, sides: Sides, { signal, onProgress, ...shared }: RenderOptions): Promise<Exhibit> {
    const id = this.jobs++;
    const report = (done: number): void => {
      if (!signal?.aborted) onProgress?.(done);
    };
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const answer = this.worker.ask(scene, (service, patch) => {
        signal?.addEventListener('abort', () => {
          void service.cancel(id);
          reject(signal.reason);
        });
        return service.compare(id, patch, sides, shared, proxy(report));
      });
      answer.then((exhibit) => exhibit && resolve(exhibit), reject);
    });
  }
}
