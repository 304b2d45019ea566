import { flatScene } from './flat-scenes.ts';
import { grey, painted, withPictures } from './pictures.ts';

export const PICTURES = withPictures({
  counting: painted(4, 4, (x, y) => grey(1 + x + 4 * y)),
  checks: painted(600, 90, (x, y) => grey(255 * ((x + y) % 2))),
  stripes: painted(64, 64, (x) => grey(255 * ((x >> 3) % 2))),
  ramp: painted(256, 1, (x) => grey(x)),
  corners: painted(2, 2, (x, y) => grey(85 * (x + 2 * y))),
  blobs: painted(24, 17, (x, y) => [128 + 100 * Math.sin(x), 128 + 100 * Math.cos(y), 10 * x, 255]),
  ...Object.fromEntries(
    [0, 1, 2, 3, 4, 5].map((i) => [`face${i}`, { width: 1, height: 1, texels: new Float32Array(4).fill((i + 1) / 8) }]),
  ),
});
export const CUBE = [0, 1, 2, 3, 4, 5].map((i) => ({ texture: `face${i}` }));

/** A ball for each filter, projection, solid, bump map and reflection map. */
export function everyTexture() {
  const materials = [
    ...['summed-area', 'ewa'].flatMap((filter) =>
      ['repeat', 'clamp', 'mirror'].map((wrap) => ({
        color: { texture: 'blobs', filter, wrap, scale: [5, 3], rotation: 25 },
      })),
    ),
    ...['planar', 'box', 'sphere', 'cylinder'].map((projection) => ({
      color: { texture: 'blobs', projection, axis: 'x' },
    })),
    { color: { texture: 'blobs', projection: 'cylinder', arc: 120, facing: 20, band: [0.2, 0.7], base: '#208040' } },
    ...['checks', 'wood', 'marble', 'noise', 'dimples'].flatMap((name) => [
      { color: { solid: name, size: 0.5, count: 6 }, specular: { solid: name, between: [0, 0.1] } },
      { bump: { solid: name, size: 0.5, count: 6 } },
    ]),
    { bump: { texture: 'blobs' }, opacity: { solid: 'noise' }, alphaCutoff: 0.4 },
    {
      normal: { texture: 'blobs', projection: 'sphere', strength: 0.2 },
      bump: { texture: 'blobs', projection: 'box' },
    },
    { reflection: { texture: 'blobs', rotation: 40 } },
    { reflection: { cube: CUBE.map(() => ({ texture: 'blobs' })) } },
  ];
  const objects = materials.map((material, i) => ({
    shape: 'sphere',
    segments: 16,
    material,
    rotate: [20, 10, 0],
    scale: [12, 11, 12],
    translate: [25 * (i % 5) - 50, 50 - 25 * Math.floor(i / 5), 0],
  }));
  const lights = [{ type: 'directional', direction: [-1, -1, -2], intensity: 3 }];
  return flatScene(128, objects, { ...PICTURES, lights });
}
