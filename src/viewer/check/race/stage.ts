// The camera, light and material that every side draws with, here and in `npm run bench`.

import { normalize, type Vec2, type Vec3 } from '../../../geometry/vec3.ts';
import type { RenderOptions } from '../../../renderer.ts';
import type { Scene } from '../../../scene/scene.ts';

export interface View {
  /** Of the eye from the origin. */
  readonly model: { readonly distance: number };
  readonly size: Vec2;
}

export interface Arrays {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  readonly indices: Uint32Array;
}

export const FOV = 40;
export const AMBIENT = 0.05;
export const LIGHT = { direction: normalize([-1, -2, -3]), intensity: 2.5 } as const;
export const MATERIAL = { color: [0.8, 0.4, 0.2], specular: 0.04, shininess: 50 } as const;

const RADIANS_PER_STEP = 0.01;

/** The eye sways about the origin, so no frame is like the last and long runs keep the same view. */
export function eyeAt({ model }: View, step: number): Vec3 {
  const angle = 0.2 * Math.sin((step * RADIANS_PER_STEP) / 0.2);
  return [model.distance * Math.sin(angle), 0, model.distance * Math.cos(angle)];
}

/** The stage as twinray takes it. Each step is a copy of the scene with a new camera, as in the viewer. */
export function staged(
  view: View,
  mesh: Arrays,
  doubleSided: boolean,
): { options: RenderOptions; sceneAt(step: number): Scene } {
  const scene: Scene = {
    ambient: AMBIENT,
    lights: [{ type: 'directional', ...LIGHT }],
    objects: [{ shape: 'mesh', ...mesh, material: { model: 'blinn', ...MATERIAL, doubleSided } }],
  };
  return {
    options: { size: view.size, samples: 1, shadows: false, bounces: 0 },
    sceneAt: (step) => ({ ...scene, camera: { position: eyeAt(view, step), target: [0, 0, 0], fov: FOV } }),
  };
}
