// Scenes whose light is known in closed form.

import { reds, sum } from './flat-scenes.ts';

export const matte = (color, keys = {}) => ({ model: 'lambert', color, ...keys });

export const meanOf = (image) => sum(reds(image.linear)) / (image.width * image.height);

const INSIDE = { position: [0.1, 0.2, 0.3], target: [-1, -0.5, -1], fov: 100 };

/** Its walls show emission / (1 - reflectance). */
export const glowingRoom = (reflectance) => ({
  camera: INSIDE,
  objects: [{ shape: 'box', size: [2, 1.5, 1], material: matte(reflectance, { emission: 1, backEmission: true }) }],
});

/** A closed box, with every kind of light outside it. */
export const sealedRoom = () => ({
  camera: INSIDE,
  environment: 5,
  lights: [
    { type: 'directional', direction: [1, -2, 1], intensity: 9 },
    { type: 'point', position: [0, -1, 0], intensity: 9 },
  ],
  objects: [
    { shape: 'box', size: [2, 1.5, 1], material: matte(0.9) },
    { shape: 'plane', size: [9, 9], translate: [0, -2, 0], material: matte(0, { emission: 9 }) },
  ],
});

/** A white unit square that fills the view, under or beside a black one of radiance 1. Its mean is their form factor. */
export const twoSquares = (lamp: 'facing' | 'adjoining') => ({
  camera: { projection: 'orthographic', height: 1, position: [0, 0.5, 0], target: [0, 0, 0] },
  objects: [
    { shape: 'plane', size: [1, 1], material: matte(1) },
    {
      shape: 'plane',
      size: [1, 1],
      ...(lamp === 'facing'
        ? { translate: [0, 1, 0], rotate: [180, 0, 0] }
        : { translate: [0, 0.5, -0.5], rotate: [90, 0, 0] }),
      material: matte(0, { emission: 1 }),
    },
  ],
});

export const FORM_FACTORS = [
  ['facing', 0.199825],
  ['adjoining', 0.200044],
] as const;

/** Red and green walls, a block and a lamp, seen through the open side. */
export const colouredRoom = () => {
  const wall = (translate, rotate, color) => ({ shape: 'plane', translate, rotate, material: matte(color) });
  return {
    camera: { position: [0, 0, 3.7], target: [0, 0, 0] },
    objects: [
      wall([0, -1, 0], [0, 0, 0], 0.7),
      wall([0, 1, 0], [180, 0, 0], 0.7),
      wall([0, 0, -1], [90, 0, 0], 0.7),
      wall([-1, 0, 0], [0, 0, -90], [0.6, 0.06, 0.05]),
      wall([1, 0, 0], [0, 0, 90], [0.14, 0.45, 0.09]),
      { shape: 'box', size: [0.6, 1.1, 0.6], translate: [-0.3, -0.45, -0.3], rotate: [0, 20, 0], material: matte(0.7) },
      {
        shape: 'plane',
        size: [0.6, 0.6],
        translate: [0, 0.99, 0],
        rotate: [180, 0, 0],
        material: matte(0, { emission: 10 }),
      },
    ],
  };
};
