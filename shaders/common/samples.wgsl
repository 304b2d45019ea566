// A pass takes up to four samples of each pixel, its layers. The sequence comes from prepare/samples.ts.

struct Samples {
  offsetsX: vec4i,
  offsetsY: vec4i,
  maskShifts: vec4u,
  /// The index of layer 0 among all the pixel's samples.
  first: u32,
  layers: u32,
  /// One sample's share of its pixel.
  weight: f32,
}

var<uniform> samples: Samples;

/// In subpixels from the pixel's centre, within [-128, 128).
fn sampleOffset(layer: u32) -> vec2i {
  return vec2i(samples.offsetsX[layer], samples.offsetsY[layer]);
}

/// A sample's cell of the translucency masks (prepare/masks.ts).
fn maskCell(pixel: vec2u, layer: u32) -> u32 {
  return ((pixel.x & 3u) | ((pixel.y & 3u) << 2u)) ^ samples.maskShifts[layer];
}

fn maskKeeps(mask: u32, pixel: vec2u, layer: u32) -> bool {
  return ((mask >> maskCell(pixel, layer)) & 1u) != 0u;
}
