import { beforeAll, expect, test } from 'vitest';
import { intervalsInWgsl, intervalsOf, valuesInWgsl, valuesOf } from '../../src/formula/code.ts';
import { openGpu } from '../support/devices.ts';
import { programOf } from '../support/formulas.ts';

const FORMULAS = [
  ...['sin(u)', 'cos(u)', 'sin(1024u)', 'atan2(u, v)', 'sinc(u)', 'asin(u / 4)'],
  ...['u^v', 'quadric(u, v)', 'u / v', 'sqrt(u) + ln(v)', 'tanh(999u)', 'exp(99u)', 'min(u, v) * abs(u) - max(u, k)'],
];
/** The first few are trigonometry. */
const PRECISE = 6;
const program = programOf(FORMULAS, { parameters: ['k'] });
const COUNT = FORMULAS.length;
const POINTS = Array.from({ length: 1024 }, (_, i) => [((i & 63) - 32) / 8, ((i >> 6) - 8) / 2]);

const KERNEL = `
import package::generated::formulas::{ranges, values};
var<storage, read_write> results: array<vec4f>;
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let point = vec3f((f32(at.x & 63u) - 32.0) / 8.0, (f32(at.x >> 6u) - 8.0) / 2.0, 0.0);
  var exact = values(point, 0u);
  var around = ranges(point, point + vec3f(0.25, 0.0, 0.0), 0u);
  for (var i = 0u; i < ${COUNT}u; i++) {
    results[at.x * ${COUNT}u + i] = vec4f(exact[i], around[i], 0.0);
  }
}`;

let results: Float32Array;

beforeAll(async () => {
  const backend = await openGpu({}, (shaders) => ({ ...shaders, 'formula_test.wgsl': KERNEL }));
  const { gpu } = backend;
  const kernel = await gpu.kernels.get('formula_test', {
    formulas: valuesInWgsl(program, 'values') + intervalsInWgsl(program, 'ranges'),
  });
  gpu.resources.uniform('formulaParameters', new Float32Array(4096).fill(0.5));
  gpu.resources.reserve('results', 16 * COUNT * POINTS.length);
  gpu.submit((commands) => commands.dispatchItems(kernel, POINTS.length));
  results = new Float32Array(await gpu.read('results', 16 * COUNT * POINTS.length));
  backend.dispose();
});

test.each([...FORMULAS.entries()])('%d: %s is alike on both devices, at zero and below it too', (index) => {
  const errors = POINTS.flatMap(([u, v], point) => {
    const expected = [
      valuesOf(program)([u, v], [0.5])[index],
      ...intervalsOf(program)(
        [
          [u, u + 0.25],
          [v, v],
        ],
        [0.5],
      )[index],
    ];
    return expected.map(
      (value, i) => Math.abs(results[4 * (point * COUNT + index) + i] - value) / Math.max(Math.abs(value), 1),
    );
  });
  expect(Math.max(...errors)).toBeLessThan(index < PRECISE ? 1e-6 : 1e-4);
});
