// The camera as the page sees it. Points of the picture are shares of its width and height.

import { vec4d } from 'wgpu-matrix';
import { sub, type Vec2, type Vec3 } from '../geometry/vec3.ts';
import { memoLast } from '../prepare/memo.ts';
import { Preparer } from '../prepare/prepare.ts';
import type { Scene } from '../scene/scene.ts';
import type { Move } from './navigation/orbit.ts';

/** The page's own, so that asking about a scene never disturbs what a renderer keeps. */
export const preparer = new Preparer();

/** Starts from the camera that the renderer uses, which frames the scene if none is given. It leaves its path. */
export function withMovedCamera(scene: Scene, move: Move): Scene {
  const parallel = scene.camera?.projection === 'orthographic';
  const camera = { ...scene.camera, height: parallel ? scene.camera?.height : undefined };
  const from = preparer.resolveCamera({ ...scene, camera });
  const { position, target, up, height } = move(from);
  const kept = scene.animation?.filter(({ target }) => !/^camera\.(position|target|height)/.test(target));
  const animation = kept?.length === scene.animation?.length ? scene.animation : kept;
  const pose = { position, target, ...(up !== from.up && { up }), height: parallel ? height : undefined };
  return { ...scene, animation, camera: { ...camera, ...pose } };
}

/** Overlays ask about many points of one scene. */
export const stillFrameOf = memoLast((scene: Scene) => preparer.prepare(scene, { shutter: 0 }));

/** Where a point of the scene shows. Undefined if it is behind the eye. */
export function project(scene: Scene, point: Vec3): Vec2 | undefined {
  const { camera, origin, settings } = stillFrameOf(scene);
  const [x, y, , w] = vec4d.transformMat4([...sub(point, origin), 1], camera.toClip);
  return w > 0 ? [0.5 + x / w / settings.size[0], 0.5 + y / w / settings.size[1]] : undefined;
}
