// A pass takes up to four samples of each pixel, its layers. The sequence comes from prepare/samples.ts.

/// For each layer, in subpixels from the pixel's centre, within [-128, 128).
struct Offsets {
  xs: vec4i,
  ys: vec4i,
}

struct Samples {
  offsets: Offsets,
  maskShifts: vec4u,
  /// The box around the offsets of all layers and pixels.
  leastOffset: vec2i,
  mostOffset: vec2i,
  /// The index of layer 0 among all the pixel's samples.
  first: u32,
  layers: u32,
  /// One sample's share of its pixel.
  weight: f32,
  /// Already hashed.
  seed: u32,
}

var<uniform> samples: Samples;

/// The path tracer's invocations are each at a sample of their own.
var<private> pathSample: u32;

/// The offsets in a tile of 32 x 32 pixels, as bytes: a word of xs and a word of ys for each.
var<uniform> jitters: array<vec4i, 512>;

fn sampleOffsets(pixel: vec2u) -> Offsets {
  @if(!JITTER) { return samples.offsets; }
  @if(JITTER) {
    let pair = jitters[((pixel.y & 31u) << 4u) | ((pixel.x & 31u) >> 1u)];
    let words = select(pair.xy, pair.zw, (pixel.x & 1u) != 0u);
    let toTop = vec4u(24u, 16u, 8u, 0u);
    return Offsets((vec4i(words.x) << toTop) >> vec4u(24u), (vec4i(words.y) << toTop) >> vec4u(24u));
  }
}

fn sampleOffset(pixel: vec2u, layer: u32) -> vec2i {
  @if(!JITTER) { return vec2i(samples.offsets.xs[layer], samples.offsets.ys[layer]); }
  @if(JITTER) {
    let offsets = sampleOffsets(pixel);
    return vec2i(offsets.xs[layer], offsets.ys[layer]);
  }
}

/// A sample's cell of the translucency masks (prepare/masks.ts).
fn maskCell(pixel: vec2u, layer: u32) -> u32 {
  @if(!PATHS) let shift = samples.maskShifts[layer];
  @if(PATHS) let shift = pathSample & 15u;
  return ((pixel.x & 3u) | ((pixel.y & 3u) << 2u)) ^ shift;
}

fn maskKeeps(mask: u32, pixel: vec2u, layer: u32) -> bool {
  return ((mask >> maskCell(pixel, layer)) & 1u) != 0u;
}
