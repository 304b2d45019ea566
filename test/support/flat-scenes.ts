import type { Scene } from '../../src/scene/scene.ts';

/** A parallel view of a square picture, in which a unit is a pixel and the origin is the picture's centre. */
export function flatScene(side: number, objects, keys: Scene = {}): Scene {
  return {
    camera: { projection: 'orthographic', height: side, position: [0, 0, 64], target: [0, 0, 0], near: 0, far: 128 },
    lights: [],
    objects,
    ...keys,
    render: { size: [side, side], samples: 1, ...keys.render },
  };
}

export const unlit = (color: number | number[] = 1, keys = {}) => ({ model: 'unlit', color, ...keys });

export const mesh = (positions: number[], keys = {}) => ({ shape: 'mesh', positions, material: unlit(), ...keys });

/** Faces +z, and reaches `half` each way from the z axis. */
export function square(half: number, keys = {}, z = 0) {
  const positions = [-half, -half, z, half, -half, z, half, half, z, -half, half, z];
  return mesh(positions, { indices: [0, 1, 2, 0, 2, 3], ...keys });
}

/** The first channel of every pixel. */
export const reds = (channels: ArrayLike<number>) =>
  Array.from({ length: channels.length / 4 }, (_, i) => channels[4 * i]);

export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

export const distinct = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

/** Numbers in [0, 1), the same on every run. */
export function seededRandom(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** A square of `cells` x `cells` quads, facing +z. */
export function grid(half: number, cells: number, keys = {}) {
  const positions: number[] = [];
  const indices: number[] = [];
  for (let y = 0; y <= cells; y++) {
    for (let x = 0; x <= cells; x++) {
      positions.push(half * ((2 * x) / cells - 1), half * ((2 * y) / cells - 1), 0);
      const at = y * (cells + 1) + x;
      if (x < cells && y < cells) indices.push(at, at + 1, at + cells + 2, at, at + cells + 2, at + cells + 1);
    }
  }
  return mesh(positions, { indices, normals: positions.map((_, i) => Number(i % 3 === 2)), ...keys });
}
