import { beforeAll, describe, expect, test } from 'vitest';
import { sobolPair } from '../../src/cpu/common/random.ts';
import { aboutPole, inDisk, inLobe, inTriangle, visibleFacet } from '../../src/cpu/common/warps.ts';
import { chiSquareScore, directionScore } from '../support/chi-square.ts';
import { openGpu } from '../support/devices.ts';
import { sum } from '../support/flat-scenes.ts';

const COUNT = 16384;
const EYE = [0.6, 0, 0.8];
/** Each in WGSL and in the twin. One point is taken from each of many pixels, so the points are independent. */
const WARPS = {
  disk: ['vec3f(inDisk(u), 0.0)', inDisk],
  triangle: ['inTriangle(u)', inTriangle],
  cap: ['aboutPole(1.2 * u.x, u.y)', (u) => aboutPole(1.2 * u[0], u[1])],
  cosine: ['aboutPole(1.0 - sqrt(u.x), u.y)', (u) => inLobe(u, 1)],
  lobe: ['inLobe(u, 10.0)', (u) => inLobe(u, 10)],
  facet: ['visibleFacet(u, vec3f(0.6, 0.0, 0.8), 0.5)', (u) => visibleFacet(u, EYE, 0.5)],
  sequence: [
    'vec3f(sobolPair(vec2u(3u, 4u), at.x, 7u), 0.0)',
    (_, i) => [...sobolPair({ pixel: [3, 4], index: i, seed: 0 }, 7), 0],
  ],
};
const NAMES = Object.keys(WARPS);

const KERNEL = `
import package::common::random::sobolPair;
import package::common::warps::{aboutPole, inDisk, inLobe, inTriangle, visibleFacet};
var<storage, read_write> points: array<vec4f>;
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let u = sobolPair(vec2u(at.x, 0u), 0u, 0u);
  ${NAMES.map((name, i) => `points[${i * COUNT}u + at.x] = vec4f(${WARPS[name][0]}, 0.0);`).join('\n')}
}`;

const drawn = { gpu: {}, cpu: {} };

beforeAll(async () => {
  const backend = await openGpu({}, (shaders) => ({ ...shaders, 'warp_test.wgsl': KERNEL }));
  const { gpu } = backend;
  const kernel = await gpu.kernels.get('warp_test');
  gpu.resources.uniform('samples', gpu.kernels.struct('common/samples', 'Samples').pack([{}]));
  gpu.resources.reserve('points', 16 * COUNT * NAMES.length);
  gpu.submit((commands) => commands.dispatchItems(kernel, COUNT));
  const floats = new Float32Array(await gpu.read('points', 16 * COUNT * NAMES.length));
  backend.dispose();
  for (const [warp, name] of NAMES.entries()) {
    const each = (point) => Array.from({ length: COUNT }, (_, i) => point(i));
    drawn.gpu[name] = each((i) => [...floats.subarray(4 * (warp * COUNT + i), 4 * (warp * COUNT + i) + 3)]);
    drawn.cpu[name] = each((i) => WARPS[name][1](sobolPair({ pixel: [i, 0], index: 0, seed: 0 }, 0), i));
  }
});

test('both devices draw the same Sobol points', () => {
  expect(drawn.gpu.sequence).toEqual(drawn.cpu.sequence);
});

describe.each(['gpu', 'cpu'])('on the %s', (device) => {
  const mean = (name, value) => sum(drawn[device][name].map(value)) / COUNT;
  /** Against even cover of the unit square. */
  const squareScore = (points) => {
    const counts = new Array(100).fill(0);
    for (const [x, y] of points) counts[10 * Math.min(Math.floor(10 * x), 9) + Math.min(Math.floor(10 * y), 9)]++;
    return chiSquareScore(
      counts,
      counts.map(() => COUNT / 100),
    );
  };

  test('any 256 Sobol points in a row put one in every cell of every grid of 256', () => {
    for (let columns = 1; columns <= 256; columns *= 2) {
      const cells = drawn[device].sequence
        .slice(512, 768)
        .map(([x, y]) => `${Math.floor(x * columns)} ${Math.floor((y * 256) / columns)}`);
      expect(new Set(cells).size).toBe(256);
    }
  });

  test('the warps have their known means', () => {
    expect(mean('cosine', ([, , z]) => z)).toBeCloseTo(2 / 3, 2);
    expect(mean('lobe', ([, , z]) => z)).toBeCloseTo(11 / 12, 2);
    expect(mean('disk', ([x, y]) => x * x + y * y)).toBeCloseTo(1 / 2, 2);
    expect(mean('triangle', ([a]) => a)).toBeCloseTo(1 / 3, 2);
  });

  test('the disk and the triangle are covered evenly', () => {
    expect(
      squareScore(drawn[device].disk.map(([x, y]) => [x * x + y * y, 0.5 + Math.atan2(y, x) / (2 * Math.PI)])),
    ).toBeLessThan(4);
    // Of two even numbers, the lesser and the gap are even over a triangle.
    expect(squareScore(drawn[device].triangle.map(([a, b], i) => (i % 2 ? [a, a + b] : [a + b, a])))).toBeLessThan(4);
  });

  const ggx = (z) => 0.25 / (Math.PI * (1 - 0.75 * z * z) ** 2);
  const shown = (0.8 + Math.sqrt(0.25 + 0.75 * 0.64)) / 2;
  test.each([
    ['cap', ([, , z]) => Number(z > -0.2) / (2.4 * Math.PI)],
    ['cosine', ([, , z]) => Math.max(z, 0) / Math.PI],
    ['lobe', ([, , z]) => (11 * Math.max(z, 0) ** 10) / (2 * Math.PI)],
    ['facet', ([x, , z]) => (z > 0 ? (ggx(z) * Math.max(0.6 * x + 0.8 * z, 0)) / shown : 0)],
  ])('%s fits its density, and not a tilted one', (name, density) => {
    expect(directionScore(drawn[device][name], density)).toBeLessThan(4);
    expect(directionScore(drawn[device][name], (v) => density(v) * (1 + 0.3 * v[1]))).toBeGreaterThan(4);
  });
});
