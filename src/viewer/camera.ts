import { Preparer } from '../prepare/prepare.ts';
import type { Scene } from '../scene/scene.ts';
import type { Move } from './orbit.ts';

const preparer = new Preparer();

/** Starts from the camera that the renderer uses, which frames the scene if none is given. It leaves its path. */
export function withMovedCamera(scene: Scene, move: Move): Scene {
  const parallel = scene.camera?.projection === 'orthographic';
  const camera = { ...scene.camera, height: parallel ? scene.camera?.height : undefined };
  const { position, target, height } = move(preparer.resolveCamera({ ...scene, camera }));
  const kept = scene.animation?.filter(({ target }) => !/^camera\.(position|target|height)/.test(target));
  const animation = kept?.length === scene.animation?.length ? scene.animation : kept;
  return { ...scene, animation, camera: { ...camera, position, target, height: parallel ? height : undefined } };
}
