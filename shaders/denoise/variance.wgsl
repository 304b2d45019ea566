// Estimates each pixel's variance from the spikes on the same surface around it, and puts it beside the light.

import package::denoise::strip::{featuresAt, inStrip, indexOf, likeness, noisy};

var<storage> spikes: array<f32>;
var<storage, read_write> smoothed: array<vec4f>;

/// The variance of Gaussian noise over its mean spike.
const VARIANCE_PER_SPIKE = 8.0;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2i(at.xy);
  if (!inStrip(pixel)) {
    return;
  }
  let index = indexOf(pixel);
  let own = featuresAt(index);
  var sum = 0.0;
  var weights = 1e-6;
  for (var y = -2; y <= 2; y++) {
    for (var x = -2; x <= 2; x++) {
      let other = indexOf(pixel + vec2i(x, y));
      let weight = likeness(own, featuresAt(other));
      sum += weight * spikes[other];
      weights += weight;
    }
  }
  // A firefly is noisier than its surroundings say.
  smoothed[index] = vec4f(noisy[index].rgb, max(VARIANCE_PER_SPIKE * sum / weights, spikes[index]));
}
