// The stage that every side draws on, with a camera for the peers that are built on three.js.

import { PerspectiveCamera, WebGPUCoordinateSystem } from 'three';
import type { Vec3 } from '../src/geometry/vec3.ts';
import { FOV, type View } from '../src/viewer/check/race/stage.ts';
import type { Model } from './models.ts';

export { AMBIENT, eyeAt, FOV, LIGHT, MATERIAL, staged, type View } from '../src/viewer/check/race/stage.ts';

export interface Stage extends View {
  readonly model: Model;
}

export function createCamera({ model, size }: View): PerspectiveCamera {
  const camera = new PerspectiveCamera(FOV, size[0] / size[1], model.distance / 4, model.distance * 2);
  camera.coordinateSystem = WebGPUCoordinateSystem;
  camera.updateProjectionMatrix();
  return camera;
}

export function moveCamera(camera: PerspectiveCamera, eye: Vec3): void {
  camera.position.set(...eye);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
}
