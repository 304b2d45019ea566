// The Cornell box that both path tracers draw.

import { BoxGeometry, type BufferGeometry, PlaneGeometry } from 'three';
import type { Vec3 } from '../src/geometry/vec3.ts';
import type { Scene } from '../src/scene/scene.ts';
import { arraysOf } from './models.ts';

export const EYE = { position: [0, 1, 3.8], target: [0, 1, 0], fov: 38 } as const;
export const LAMP = { size: [0.5, 0.4], position: [0, 1.99, 0], radiance: 20 } as const;

const WHITE: Vec3 = [0.725, 0.71, 0.68];
const RED: Vec3 = [0.63, 0.065, 0.05];
const GREEN: Vec3 = [0.14, 0.45, 0.091];
const QUARTER_TURN = Math.PI / 2;

export function cornellSurfaces(): { geometry: BufferGeometry; color: Vec3 }[] {
  const wall = (): BufferGeometry => new PlaneGeometry(2, 2);
  return [
    { geometry: wall().rotateX(-QUARTER_TURN), color: WHITE },
    { geometry: wall().rotateX(QUARTER_TURN).translate(0, 2, 0), color: WHITE },
    { geometry: wall().translate(0, 1, -1), color: WHITE },
    { geometry: wall().rotateY(QUARTER_TURN).translate(-1, 1, 0), color: RED },
    { geometry: wall().rotateY(-QUARTER_TURN).translate(1, 1, 0), color: GREEN },
    { geometry: new BoxGeometry(0.6, 1.2, 0.6).rotateY(0.3).translate(-0.33, 0.6, -0.3), color: WHITE },
    { geometry: new BoxGeometry(0.6, 0.6, 0.6).rotateY(-0.3).translate(0.33, 0.3, 0.35), color: WHITE },
  ];
}

export function cornellScene(): Scene {
  const glow = { model: 'lambert', color: 0, emission: LAMP.radiance } as const;
  return {
    camera: EYE,
    ambient: 0,
    background: 0,
    lights: [],
    objects: [
      { shape: 'plane', size: LAMP.size, rotate: [180, 0, 0], translate: LAMP.position, material: glow },
      ...cornellSurfaces().map(
        ({ geometry, color }) =>
          ({ shape: 'mesh', ...arraysOf(geometry), material: { model: 'lambert', color } }) as const,
      ),
    ],
  };
}
