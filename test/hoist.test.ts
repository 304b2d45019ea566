import { expect, test } from 'vitest';
import { hoistUniforms } from '../src/gpu/hoist.ts';

test('members of uniforms are read once, and arrays where they are used', () => {
  const shader = `struct Lamps {
  gain: f32,
  colors: array<vec4f, 4>,
}
var<uniform> lamps: Lamps;
@compute @workgroup_size(1) fn main() {
  out[0] = lamps.gain * lamps.colors[0] + lamps.colors[i] * other.lamps.gain;
}`;
  const hoisted = hoistUniforms(shader);
  expect(hoisted).toContain('var<private> lamps_gain: f32;\nvar<private> lamps_colors: vec4f;');
  expect(hoisted).toContain(`fn main() {
  lamps_gain = lamps.gain;
  lamps_colors = lamps.colors[0];
  out[0] = lamps_gain * lamps_colors + lamps.colors[i] * other.lamps.gain;`);
});
