import { expect, test } from 'vitest';
import { KERNELS } from '../../src/image/kernels.ts';
import { samplePattern } from '../../src/prepare/samples.ts';

/** Every sample of a tile, in pixels. */
function places(sampler, samples, seed = 0) {
  return Array.from({ length: samples }, (_, index) => samplePattern({ sampler, samples, seed }, index)).flatMap(
    (pattern) =>
      Array.from({ length: 1024 }, (_, i) =>
        pattern(i % 32, i >> 5).map((offset, axis) => (axis ? i >> 5 : i % 32) + offset / 256),
      ),
  );
}

test.each([
  ['jitter', 0.405285],
  ['gaussian', 0.760214],
])('%s passes the known share of power at the Nyquist frequency', (sampler, gain) => {
  const xs = Array.from({ length: 100 }, (_, seed) => places(sampler, 1, seed)).flatMap((tile) =>
    tile.map(([x], i) => x - (i % 32)),
  );
  expect((xs.reduce((total, x) => total + Math.cos(Math.PI * x), 0) / xs.length) ** 2).toBeCloseTo(gain, 2);
});

test('Poisson samples keep their distance, across pixels too', () => {
  const points = places('poisson', 4);
  let nearest = Infinity;
  for (const [i, [x, y]] of points.entries()) {
    for (let j = 0; j < i; j++) nearest = Math.min(nearest, (x - points[j][0]) ** 2 + (y - points[j][1]) ** 2);
  }
  // A square grid of four keeps 0.5 apart.
  expect(Math.sqrt(nearest)).toBeGreaterThan(0.2);
});

test('a grid has its samples at the centres of equal cells', () => {
  const offsets = (samples) =>
    Array.from({ length: samples }, (_, i) => samplePattern({ sampler: 'grid', samples }, i)(0, 0));
  expect(offsets(4)).toEqual([
    [-64, -64],
    [64, -64],
    [-64, 64],
    [64, 64],
  ]);
  expect(offsets(1)).toEqual([[0, 0]]);
});

test.each([
  ['triangle', [1, 0.5, 0, 0]],
  ['hermite', [1, 0.5, 0, 0]],
  ['bell', [0.75, 0.5, 0.125, 0]],
  ['b-spline', [2 / 3, 0.479167, 1 / 6, 0.020833]],
  ['mitchell', [8 / 9, 0.534722, 1 / 18, -0.034722]],
  ['lanczos', [1, 0.607927, 0, -0.135095]],
])('the %s kernel has its known values', (name, values) => {
  expect([0, 0.5, -1, 1.5].map(KERNELS[name].weight)).toEqual(values.map((value) => expect.closeTo(value, 6)));
});
