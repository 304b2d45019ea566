import { addScaled, ZERO } from '../geometry/vec3.ts';
import { animate } from './animation/animate.ts';
import { playingClips } from './clips.ts';
import type { Assets, Scene } from './scene.ts';
import type { SceneObject } from './schema/objects.ts';
import { hasFormulas, mayUseTime } from './surfaces.ts';

/** The scene as it stands at a time. What has not moved keeps its identity. */
export const sceneAt = (scene: Scene, time: number): Scene => driftedTo(animate(scene, time), time);

const driftedTo = (scene: Scene, time: number): Scene =>
  time === 0 && !hasClips(scene) ? scene : withEachObject(scene, (object) => moved(object, time, scene.assets));

const hasClips = ({ assets }: Scene): boolean => Object.values(assets?.models ?? {}).some(({ rig }) => rig);

function moved(object: SceneObject, time: number, assets: Assets | undefined): SceneObject {
  const { velocity, spin, translate = ZERO, rotate = ZERO } = object;
  // A model is given a time even at 0, since a clip need not start at the rest pose.
  const plays = object.shape === 'model' && playingClips(object, assets).length > 0;
  const isTimed = plays || (time !== 0 && hasFormulas(object) && mayUseTime(object));
  const later = isTimed ? { ...object, time: (object.time ?? 0) + time } : object;
  if (time === 0 || (!velocity && !spin)) return later;
  return {
    ...later,
    translate: addScaled(translate, velocity ?? ZERO, time),
    rotate: addScaled(rotate, spin ?? ZERO, time),
  };
}

/** Changes objects at any depth. Whatever holds only unchanged ones keeps its identity. */
export function withEachObject(scene: Scene, change: (object: SceneObject) => SceneObject): Scene {
  function changeAll(objects: readonly SceneObject[]): readonly SceneObject[] {
    const changed = objects.map((object) => {
      if (!('children' in object) || !object.children) return change(object);
      const children = changeAll(object.children);
      return change(children === object.children ? object : { ...object, children });
    });
    return changed.every((object, i) => object === objects[i]) ? objects : changed;
  }
  const objects = scene.objects && changeAll(scene.objects);
  return objects === scene.objects ? scene : { ...scene, objects };
}
