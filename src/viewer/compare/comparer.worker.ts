import { expose } from 'comlink';
import { applyPatch, type Patch } from '../../cpu/patch.ts';
import type { Scene } from '../../scene/scene.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import { type Exhibit, exhibitOf } from './exhibit.ts';
import { Judge } from './judge.ts';
import { isParity, type Sides } from './sides.ts';

const judge = new Judge();
const jobs = new Map<number, AbortController>();
let latest: Scene | undefined;
let lastJob: Promise<unknown> = Promise.resolve();

const service = {
  /** The patch leads from the last call's scene to this one's. Jobs share the devices, so they take turns. */
  compare(
    id: number,
    patch: Patch,
    sides: Sides,
    shared: RenderSettings,
    onProgress: (done: number) => void,
  ): Promise<Exhibit> {
    const scene = applyPatch(latest, patch) as Scene;
    latest = scene;
    const controller = new AbortController();
    const { signal } = controller;
    jobs.set(id, controller);
    const job = lastJob.then(async () => {
      signal.throwIfAborted();
      return exhibitOf(await judge.judge(scene, sides, shared, { signal, onProgress }), isParity(sides));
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
