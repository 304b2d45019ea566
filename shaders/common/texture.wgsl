// All pictures lie end to end in one array of words, so that any number of any size need one binding and no atlas.
// They are filtered here, in linear light, and so alike on every adapter. See PreparedTexture.

import package::common::srgb::srgbToLinear;

// In the order of TEXEL_ENCODINGS and WRAPS.
const ENCODING_SRGB = 0u;
const ENCODING_FLOAT = 2u;
const WRAP_REPEAT = 0u;
const WRAP_CLAMP = 1u;
const WRAP_MIRROR = 2u;

/// A texture array holds far more than a buffer may. Its layers are 4096 words square.
var texels: texture_2d_array<u32>;

/// A picture, or one of its smaller copies.
struct Level {
  first: u32,
  width: u32,
  height: u32,
  encoding: u32,
}

fn wordAt(address: u32) -> u32 {
  return textureLoad(texels, vec2u(address, address >> 12u) & vec2u(4095u), address >> 24u, 0).x;
}

/// Three 9-bit fractions that share a 5-bit exponent.
fn unpackFloats(word: u32) -> vec3f {
  let fractions = vec3i(vec3u(word, word >> 9u, word >> 18u) & vec3u(511u));
  return vec3f(fractions) * bitcast<f32>(((word >> 27u) + 103u) << 23u);
}

fn texelAt(level: Level, x: i32, y: i32) -> vec4f {
  let word = wordAt(level.first + u32(y) * level.width + u32(x));
  var texel = unpack4x8unorm(word);
  if (level.encoding == ENCODING_SRGB) {
    texel = vec4f(srgbToLinear(texel.rgb), texel.a);
  }
  @if(FLOAT_MAPS)
  if (level.encoding == ENCODING_FLOAT) {
    texel = vec4f(unpackFloats(word), 1.0);
  }
  return texel;
}

/// The copy of half the size, which follows it. The last is its own.
fn halved(level: Level) -> Level {
  let first = level.first + select(0u, level.width * level.height, level.width * level.height > 1u);
  return Level(first, max(level.width >> 1u, 1u), max(level.height >> 1u, 1u), level.encoding);
}

fn levelOf(picture: Level, index: u32) -> Level {
  var level = picture;
  for (var i = 0u; i < index; i++) {
    level = halved(level);
  }
  return level;
}

/// The four texels around a point, and how far it lies between them.
struct Quad {
  low: vec2i,
  high: vec2i,
  blend: vec2f,
}

/// Brings UVs into 0 to 1.
fn withinPicture(uv: vec2f, wraps: vec2u) -> vec2f {
  let mirrored = 1.0 - abs(2.0 * fract(0.5 * uv) - 1.0);
  return select(select(saturate(uv), mirrored, wraps == vec2u(WRAP_MIRROR)), fract(uv), wraps == vec2u(WRAP_REPEAT));
}

fn quadAt(level: Level, uv: vec2f, wraps: vec2u) -> Quad {
  let repeats = wraps == vec2u(WRAP_REPEAT);
  let last = vec2i(vec2u(level.width, level.height)) - 1;
  let point = withinPicture(uv, wraps) * vec2f(last + 1) - 0.5;
  let low = vec2i(floor(point));
  // Past an edge lies the opposite one if the picture repeats, and otherwise the same one again.
  let before = select(vec2i(0), last, repeats);
  return Quad(select(low, before, low < vec2i(0)), select(low + 1, last - before, low >= last), point - floor(point));
}

fn blendQuad(quad: Quad, a: vec4f, b: vec4f, c: vec4f, d: vec4f) -> vec4f {
  return mix(mix(a, b, quad.blend.x), mix(c, d, quad.blend.x), quad.blend.y);
}

/// `sharp` takes the nearest texel instead.
fn bilinear(level: Level, uv: vec2f, wraps: vec2u, sharp: bool) -> vec4f {
  var quad = quadAt(level, uv, wraps);
  quad.blend = select(quad.blend, step(vec2f(0.5), quad.blend), sharp);
  return blendQuad(
    quad,
    texelAt(level, quad.low.x, quad.low.y),
    texelAt(level, quad.high.x, quad.low.y),
    texelAt(level, quad.low.x, quad.high.y),
    texelAt(level, quad.high.x, quad.high.y),
  );
}

/// The base 2 logarithm of a pixel's width in texels. The steps lead to the next pixels.
fn detailOf(across: vec2f, down: vec2f) -> f32 {
  return min(0.5 * log2(max(max(dot(across, across), dot(down, down)), 1.0)), 14.0);
}

/// Blends the two levels around `detail`.
fn trilinear(picture: Level, uv: vec2f, wraps: vec2u, sharp: bool, detail: f32) -> vec4f {
  var level = levelOf(picture, u32(detail));
  var share = 1.0 - fract(detail);
  var left = 1.0;
  var sum = vec4f(0.0);
  loop {
    sum += share * bilinear(level, uv, wraps, sharp);
    continuing {
      left -= share;
      share = left;
      level = halved(level);
      break if left <= 0.0;
    }
  }
  return sum;
}
