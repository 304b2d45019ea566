import { addScaled, ZERO } from '../geometry/vec3.ts';
import { animate } from './animation/animate.ts';
import type { Scene } from './scene.ts';
import type { SceneObject } from './schema/objects.ts';
import { hasFormulas, mayUseTime } from './surfaces.ts';

/** The scene as it stands at a time. What has not moved keeps its identity. */
export const sceneAt = (scene: Scene, time: number): Scene => driftedTo(animate(scene, time), time);

const driftedTo = (scene: Scene, time: number): Scene =>
  time === 0 ? scene : withEachObject(scene, (object) => moved(object, time));

function moved(object: SceneObject, time: number): SceneObject {
  const { velocity, spin, translate = ZERO, rotate = ZERO } = object;
  const later = hasFormulas(object) && mayUseTime(object) ? { ...object, time: (object.time ?? 0) + time } : object;
  if (!velocity && !spin) return later;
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
