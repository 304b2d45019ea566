// How far each pixel sticks out from its neighbours, squared. Noise does in every direction; an edge, a corner or a
// line has a direction in which it does not.

import package::denoise::strip::{albedoAt, inStrip, indexOf, levelOf, noisy, squared};

var<storage, read_write> spikes: array<f32>;

fn levelAt(pixel: vec2i) -> vec3f {
  let index = indexOf(pixel);
  return levelOf(noisy[index].rgb, albedoAt(index));
}

fn spikeAlong(pixel: vec2i, level: vec3f, direction: vec2i) -> f32 {
  // At the border, the one neighbour stands for both.
  let before = levelAt(select(pixel + direction, pixel - direction, inStrip(pixel - direction)));
  let after = levelAt(select(pixel - direction, pixel + direction, inStrip(pixel + direction)));
  return squared(level - clamp(level, min(before, after), max(before, after)));
}

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2i(at.xy);
  if (!inStrip(pixel)) {
    return;
  }
  let level = levelAt(pixel);
  let straight = min(spikeAlong(pixel, level, vec2i(1, 0)), spikeAlong(pixel, level, vec2i(0, 1)));
  let slanted = min(spikeAlong(pixel, level, vec2i(1, 1)), spikeAlong(pixel, level, vec2i(1, -1)));
  spikes[indexOf(pixel)] = min(straight, slanted);
}
