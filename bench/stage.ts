// The camera, light and material that every side draws with.

import { PerspectiveCamera, WebGPUCoordinateSystem } from 'three';
import { normalize, type Vec2, type Vec3 } from '../src/geometry/vec3.ts';
import type { Model } from './models.ts';

export interface Stage {
  readonly model: Model;
  readonly size: Vec2;
}

export const FOV = 40;
export const AMBIENT = 0.05;
export const LIGHT = { direction: normalize([-1, -2, -3]), intensity: 2.5 } as const;
export const MATERIAL = { color: [0.8, 0.4, 0.2], specular: 0.04, shininess: 50 } as const;

const RADIANS_PER_STEP = 0.01;

/** The eye sways about the origin, so no frame is like the last and long runs keep the same view. */
export function eyeAt({ model }: Stage, step: number): Vec3 {
  const angle = 0.2 * Math.sin((step * RADIANS_PER_STEP) / 0.2);
  return [model.distance * Math.sin(angle), 0, model.distance * Math.cos(angle)];
}

export function createCamera({ model, size }: Stage): PerspectiveCamera {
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
