import { expose } from 'comlink';
import type { Backend } from '../backend.ts';
import type { Comparison } from '../image/compare.ts';
import { differenceImage } from '../image/difference.ts';
import type { Image } from '../image/image.ts';
import { compareDevices } from '../parity.ts';
import { loadSolids } from '../prepare/csg.ts';
import { Preparer } from '../prepare/prepare.ts';
import { createBackend } from '../renderer.ts';
import type { Scene } from '../scene/scene.ts';
import type { RenderSettings } from '../scene/schema/settings.ts';

export interface Difference {
  readonly comparison: Comparison;
  readonly picture: Image;
}

const preparer = new Preparer();
const jobs = new Map<number, AbortController>();
let backends: [gpu: Backend, cpu: Backend] | undefined;
let lastJob: Promise<unknown> = Promise.resolve();

const service = {
  /** Jobs share the backends, so they take turns. */
  compare(id: number, scene: Scene, settings: RenderSettings, onProgress: (done: number) => void): Promise<Difference> {
    const controller = new AbortController();
    const { signal } = controller;
    jobs.set(id, controller);
    const job = lastJob.then(async () => {
      signal.throwIfAborted();
      backends ??= await Promise.all([createBackend('gpu'), createBackend('cpu')]);
      await loadSolids(scene);
      const frame = preparer.prepare(scene, settings);
      const { comparison, gpu, cpu, rule } = await compareDevices(...backends, frame, { signal, onProgress });
      return { comparison, picture: differenceImage(gpu, cpu, rule) };
    });
    lastJob = job.catch(() => {}).then(() => jobs.delete(id));
    return job;
  },

  cancel(id: number): void {
    jobs.get(id)?.abort();
  },
};

export type ComparisonService = typeof service;

expose(service);
