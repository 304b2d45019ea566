import { InputError } from '../errors.ts';
import type { Clip } from './rig.ts';
import type { Assets, Scene } from './scene.ts';
import type { SceneObject } from './schema/objects.ts';
import { walkObjects } from './validate.ts';

export type ModelObject = SceneObject & { shape: 'model' };

/** The length of the longest clip that plays, or 0 if none does. */
export function clipSeconds({ objects, assets }: Scene): number {
  let longest = 0;
  for (const [object] of walkObjects(objects)) {
    for (const { seconds } of playingClips(object, assets)) longest = Math.max(longest, seconds);
  }
  return longest;
}

/** Those that an object chooses, and that its model has. */
export function playingClips(object: SceneObject, assets: Assets | undefined): readonly Clip[] {
  if (object.shape !== 'model' || object.clip === false) return [];
  const clips = clipsOf(object, assets);
  return object.clip === true ? clips : [object.clip ?? 0].flat().flatMap((choice) => find(clips, choice) ?? []);
}

/** Refuses a clip that the model lacks. */
export function checkClips(object: ModelObject, assets: Assets | undefined, path: string): void {
  if (object.clip === undefined || typeof object.clip === 'boolean') return;
  const clips = clipsOf(object, assets);
  for (const choice of [object.clip].flat()) {
    if (find(clips, choice)) continue;
    const names = clips.map(({ name }) => JSON.stringify(name)).join(', ');
    const known = clips.length > 0 ? `its clips, numbered from 0, are ${names}` : 'it is not animated';
    throw new InputError(`${object.file} has no clip ${JSON.stringify(choice)}; ${known}`, { at: `${path}.clip` });
  }
}

const clipsOf = ({ file }: ModelObject, assets: Assets | undefined): readonly Clip[] =>
  assets?.models[file]?.rig?.clips ?? [];

const find = (clips: readonly Clip[], choice: string | number): Clip | undefined =>
  typeof choice === 'number' ? clips[choice] : clips.find(({ name }) => name === choice);
