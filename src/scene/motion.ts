import { addScaled, ZERO } from '../geometry/vec3.ts';
import type { Scene } from './scene.ts';
import type { SceneObject } from './schema/objects.ts';

/** The scene as it stands at a time. What has not moved keeps its identity. */
export function sceneAt(scene: Scene, time: number): Scene {
  const objects = time === 0 || !scene.objects ? scene.objects : moveAll(scene.objects, time);
  return objects === scene.objects ? scene : { ...scene, objects };
}

function moveAll(objects: readonly SceneObject[], time: number): readonly SceneObject[] {
  const moved = objects.map((object) => move(object, time));
  return moved.every((object, i) => object === objects[i]) ? objects : moved;
}

function move(object: SceneObject, time: number): SceneObject {
  const { velocity, spin, translate = ZERO, rotate = ZERO } = object;
  const children = 'children' in object && object.children ? moveAll(object.children, time) : undefined;
  const holder = children && 'children' in object && children !== object.children ? { ...object, children } : object;
  if (!velocity && !spin) return holder;
  return {
    ...holder,
    translate: addScaled(translate, velocity ?? ZERO, time),
    rotate: addScaled(rotate, spin ?? ZERO, time),
  };
}
