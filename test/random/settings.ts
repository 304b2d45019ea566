import type { Dice } from '../support/dice.ts';

const PIXEL_FILTERS = ['box', 'triangle', 'cone', 'gaussian', 'mitchell', 'lanczos'];

const OF_METHOD = {
  raster: (kind: Dice, dice: Dice) => ({
    shading: kind.pick(['phong', 'phong', 'gouraud', 'flat']),
    shadowSize: dice.pick([64, 100, 128]),
    ...kind.maybe(0.2, { style: kind.pick(['wireframe', 'hidden-line', 'edges']), edgeAngle: dice.between(5, 40) }),
  }),
  trace: (kind: Dice, dice: Dice) => ({ shading: kind.pick(['phong', 'phong', 'flat']), bounces: dice.whole(1, 5) }),
  path: (kind: Dice, dice: Dice) => ({ samples: 8, bounces: dice.whole(1, 5), denoise: kind.chance(0.3) }),
  radiosity: (kind: Dice, dice: Dice) => ({
    solver: kind.pick(['shooting', 'shooting', 'gauss-seidel']),
    patches: dice.whole(30, 100),
    patchRays: 128,
    hemicube: 16,
    shadowSize: 64,
    samples: 1,
  }),
};

export function settings(method: string, kind: Dice, dice: Dice) {
  return {
    method,
    size: dice.chance(0.7) ? [64, 48] : [dice.whole(45, 75), dice.whole(45, 60)],
    samples: kind.pick([1, 2, 4, 4, 5]),
    sampler: kind.pick(['sobol', 'sobol', 'sobol', 'grid', 'jitter', 'gaussian', 'poisson', 'corners', 'adaptive']),
    filter: kind.chance(0.35) ? kind.pick(PIXEL_FILTERS) : 'box',
    transparency: kind.pick(['blend', 'blend', 'mask']),
    shadows: kind.chance(0.75),
    seed: dice.whole(0, 999),
    lineWidth: dice.pick([1, dice.between(0.5, 3)]),
    toneMap: dice.pick(['none', 'neutral', 'aces']),
    exposure: dice.between(-1, 1),
    ...dice.maybe(0.25, {
      dither: dice.pick(['ordered', 'blue-noise', 'halftone', 'jitter', 'diffusion']),
      ...dice.pick([{ bits: dice.whole(1, 5) }, { palette: 'auto' }]),
    }),
    ...OF_METHOD[method](kind, dice),
  };
}
