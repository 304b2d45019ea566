import { proxy, wrap } from 'comlink';
import { fileName } from '../../formats/names.ts';
import { texturesIn } from '../../load/textures.ts';
import { loadSolids } from '../../prepare/csg.ts';
import { texturesInTracks } from '../../scene/animation/animate.ts';
import type { Assets, Scene } from '../../scene/scene.ts';
import type { SceneFile } from '../../scene/schema/scene.ts';
import { walkObjects } from '../../scene/validate.ts';
import type { Opened } from '../workbench.ts';
import type { Load, Loaded } from './load.worker.ts';
import type { Source } from './source.ts';

export interface Loading {
  readonly signal?: AbortSignal;
  onStep?(step: string): void;
}

export async function openSource(source: Source, loading: Loading): Promise<Opened> {
  const { scene, location, text } = await loadInWorker(source, undefined, loading);
  let { assets } = scene;
  async function complete(keys: SceneFile, chosen?: Assets): Promise<Scene> {
    const known = (): Assets | undefined => (chosen ? joined(assets, chosen) : assets);
    if (!holdsFilesOf(known(), keys)) assets = joined((await loadInWorker(source, keys, {})).scene.assets, assets);
    await loadSolids(keys);
    return { ...keys, assets: known() };
  }
  await loadSolids(scene);
  const named = source.kind === 'files' ? { ...source, path: location } : source;
  return { name: fileName(location), source: named, scene, text, complete };
}

/** Each load has a worker of its own, since only ending one stops a parser and frees its memory. */
async function loadInWorker(source: Source, keys: SceneFile | undefined, { signal, onStep }: Loading): Promise<Loaded> {
  const worker = new Worker(new URL('./load.worker.ts', import.meta.url), { type: 'module' });
  try {
    return await new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', () => reject(signal.reason));
      worker.onerror = () => reject(new Error('the loader did not start; is the server still running?'));
      const report = proxy((step: string) => onStep?.(step));
      wrap<Load>(worker)(source, keys, report).then(resolve, reject);
    });
  } finally {
    worker.terminate();
  }
}

export const picturesNamedIn = (keys: SceneFile): string[] => [...texturesIn(keys), ...texturesInTracks(keys)];

function holdsFilesOf(assets: Assets | undefined, keys: SceneFile): boolean {
  const { models = {}, pictures = {} } = assets ?? {};
  return (
    [...walkObjects(keys.objects)].every(
      ([object]) => object.shape !== 'model' || Object.hasOwn(models, object.file),
    ) && picturesNamedIn(keys).every((path) => Object.hasOwn(pictures, path))
  );
}

/** What was there keeps its identity, so that it is not prepared again. */
function joined(fresh: Assets | undefined, known: Assets | undefined): Assets {
  return {
    models: { ...fresh?.models, ...known?.models },
    pictures: { ...fresh?.pictures, ...known?.pictures },
    warnings: fresh?.warnings ?? [],
  };
}
