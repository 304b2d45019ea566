// Runs in a `SceneWorker`.

import { applyPatch, type Patch } from '../cpu/patch.ts';
import type { Scene } from '../scene/scene.ts';

let latest: Scene | undefined;
let lastJob: Promise<unknown> = Promise.resolve();

/**
 * Jobs share the worker's devices, so they take turns. The patch leads from the last job's scene to this one's.
 * An aborted job gives null, since a failure would end the worker.
 */
export function inTurn<Result>(
  patch: Patch,
  work: (scene: Scene) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result | null> {
  const scene = applyPatch(latest, patch) as Scene;
  latest = scene;
  const job = lastJob
    .then(() => (signal?.aborted ? null : work(scene)))
    .catch((error: unknown) => (signal?.aborted ? null : Promise.reject(error)));
  lastJob = job.catch(() => {});
  return job;
}
