const TURN = [0, '2pi'] as const;

/** Its poles are on the y axis, and its seam is at z = 0. */
export const SPHERE = {
  shape: 'parametric',
  x: 'r sin(v) cos(u)',
  y: 'r cos(v)',
  z: 'r sin(v) sin(u)',
  let: { r: 'radius - t' },
  parameters: { radius: 1 },
  u: TURN,
  v: [0, 'pi'],
} as const;

export const TORUS = {
  shape: 'parametric',
  let: { r: '0.7 + 0.3cos(v)' },
  x: 'r cos(u)',
  y: '0.3sin(v)',
  z: 'r sin(u)',
  u: TURN,
  v: TURN,
} as const;

export const CONE = { shape: 'parametric', x: 'v cos(u)', y: '0.5 - v', z: 'v sin(u)', u: TURN } as const;

export const heightField = (f) => ({ shape: 'heightfield', f, u: [-1, 1], v: [-1, 1] }) as const;

/** A five-hundredth as wide as its field, and of height 1 over x = 0.44, z = -0.88. */
export const SPIKE = heightField('exp(-((u - 0.44)^2 + (v - 0.88)^2) / 0.002^2)');

/** Its inner control points are raised by 1, so its height is 9 s(1 - s) t(1 - t). */
export const PILLOW = {
  shape: 'bezier',
  patches: [
    [0, 1, 2, 3].map((row) =>
      [0, 1, 2, 3].map((column) => [column / 1.5 - 1, Number(row % 3 > 0 && column % 3 > 0), 1 - row / 1.5]),
    ),
  ],
} as const;
