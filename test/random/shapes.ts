// Shapes of about unit size. `kind` makes the choices that a shader is compiled for, and `dice` all the others.

import { type Dice, times } from '../support/dice.ts';

const SOLIDS = {
  sphere: (dice) => ({ radius: dice.between(0.4, 1) }),
  box: (dice) => ({ size: dice.vector(0.5, 1.6) }),
  cylinder: (dice) => ({ radius: dice.between(0.2, 0.8), height: dice.between(0.3, 2) }),
  cone: (dice) => ({ radius: dice.between(0.4, 1), topRadius: dice.pick([0, 0.3]), height: dice.between(0.5, 2) }),
  torus: (dice) => ({ radius: dice.between(0.5, 0.9), tube: dice.between(0.1, 0.4) }),
};

function solid(kind: Dice, dice: Dice) {
  const shape = kind.pick(Object.keys(SOLIDS));
  return { shape, ...SOLIDS[shape](dice) };
}

function csg(kind: Dice, dice: Dice, depth = 0) {
  const child = () => ({
    ...(depth === 0 && kind.chance(0.25) ? csg(kind, dice, 1) : solid(kind, dice)),
    translate: dice.vector(-0.3, 0.3),
    // Children that are not turned have parallel faces.
    ...dice.maybe(0.6, { rotate: dice.vector(-180, 180) }),
  });
  return { shape: 'csg', operation: dice.pick(['union', 'intersection', 'difference']), children: times(2, child) };
}

function soup(kind: Dice, dice: Dice) {
  const vertices = 3 * dice.whole(1, 30);
  const numbers = (each: number, low: number, high: number) => times(each * vertices, () => dice.between(low, high));
  return {
    shape: 'mesh',
    positions: numbers(3, -1, 1),
    uvs: numbers(2, -1, 2),
    ...dice.maybe(0.3, { normals: numbers(3, -1, 1) }),
    ...kind.maybe(0.5, { colors: numbers(kind.pick([3, 4]), 0, 1) }),
  };
}

const parameters = (dice: Dice) => ({ a: dice.between(0.15, 0.4), b: dice.whole(1, 4) });

export const SHAPES = {
  solid,
  csg,
  soup,
  faceted: (_, dice) => ({ ...SOLIDS.torus(dice), shape: 'torus', segments: dice.whole(3, 60) }),
  ball: (_, dice) => ({ shape: 'sphere', segments: dice.whole(3, 100) }),
  tube: (kind, dice) => ({ shape: kind.pick(['cylinder', 'cone']), radius: dice.between(0.3, 1), capped: false }),
  disk: (_, dice) => ({ shape: 'disk', innerRadius: dice.pick([0, 0.5]) }),
  quadric: (_, dice) => ({
    shape: 'quadric',
    coefficients: [1, dice.between(-1, 1), 1, ...times(6, () => dice.between(-0.3, 0.3)), -dice.between(0.1, 0.6)],
    capped: dice.chance(0.5),
  }),
  polygon: (_, dice) => ({
    shape: 'polygon',
    points: times(9, (i) => [Math.cos(0.69 * i), Math.sin(0.69 * i), 0].map((x) => x * dice.between(0.8, 1.2))),
  }),
  terrain: (_, dice) => ({ shape: 'terrain', seed: dice.whole(0, 999), levels: dice.whole(1, 5) }),
  fractal: (kind, dice) => ({ shape: 'ifs', preset: kind.pick(['sierpinski', 'tree']), depth: dice.whole(1, 3) }),
  bezier: (_, dice) => ({
    shape: 'bezier',
    patches: [times(4, (z) => times(4, (x) => [x / 1.5 - 1, dice.between(-0.7, 0.7), 1 - z / 1.5]))],
  }),
  parametric: (_, dice) => ({
    shape: 'parametric',
    parameters: parameters(dice),
    let: { r: '0.7 + a cos(v)' },
    x: 'r cos(u)',
    y: 'a sin(v) + 0.1 sin(b u)',
    z: 'r sin(u)',
    u: [0, '2pi'],
    v: [0, '2pi'],
  }),
  heightfield: (kind, dice) => ({
    shape: 'heightfield',
    parameters: parameters(dice),
    f: kind.pick(['a sin(b u) cos(b v)', 'a exp(-b (u^2 + v^2))']),
    u: [-1, 1],
    v: [-1, 1],
  }),
  implicit: (kind, dice) => ({
    shape: 'implicit',
    parameters: parameters(dice),
    f: kind.pick(['x^4 + y^4 + z^4 - 2a', 'x^2 + y^2 + z^2 + a sin(b x) cos(b y) - 0.6']),
    cells: dice.whole(8, 24),
  }),
  lines: (_, dice) => ({
    shape: 'mesh',
    positions: times(24, () => dice.between(-1.5, 1.5)),
    lines: times(12, () => dice.whole(0, 7)),
    points: [0, 1, 2],
  }),
};

/** Turned, stretched and perhaps mirrored. */
export function placement(dice: Dice) {
  const stretch = dice.chance(0.5) ? dice.vector(0.4, 1.5) : [1, 1, 1];
  return {
    translate: dice.vector(-1.5, 1.5),
    rotate: dice.chance(0.8) ? dice.vector(-180, 180) : times(3, () => 90 * dice.whole(0, 3)),
    scale: stretch.map((factor) => (dice.chance(0.15) ? -factor : factor)),
  };
}
