import { proxy, type Remote, wrap } from 'comlink';
import { patchBetween } from '../../cpu/patch.ts';
import type { RenderOptions } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import type { ComparisonService } from './comparer.worker.ts';
import type { Exhibit } from './exhibit.ts';
import type { Sides } from './sides.ts';

interface Link {
  readonly worker: Worker;
  readonly service: Remote<ComparisonService>;
  /** The scene that the worker holds. It is sent only what changes, so a camera move prepares nothing again. */
  scene?: Scene;
}

/** Judging two large pictures takes seconds, so a worker with devices of its own does all of it. */
export class Comparer {
  private link?: Link;
  private jobs = 0;

  /** An abort rejects at once; the worker stops when it can. */
  compare(scene: Scene, sides: Sides, { signal, onProgress, ...shared }: RenderOptions): Promise<Exhibit> {
    const id = this.jobs++;
    const report = (done: number): void => {
      if (!signal?.aborted) onProgress?.(done);
    };
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const link = this.link ?? this.start();
      link.worker.onerror = () => {
        link.worker.terminate();
        this.link = undefined;
        reject(new Error('the comparison stopped; move the camera to try again'));
      };
      signal?.addEventListener('abort', () => {
        void link.service.cancel(id);
        reject(signal.reason);
      });
      link.service.compare(id, patchBetween(link.scene, scene), sides, shared, proxy(report)).then(resolve, reject);
      link.scene = scene;
    });
  }

  private start(): Link {
    const worker = new Worker(new URL('./comparer.worker.ts', import.meta.url), { type: 'module' });
    this.link = { worker, service: wrap<ComparisonService>(worker) };
    return this.link;
  }
}
