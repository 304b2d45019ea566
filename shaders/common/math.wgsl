const PI = 3.14159265358979;
const NONE = 0xffffffffu;

/// `max` and `min` for numbers that are not NaN. A software adapter's own are five times as slow, for their care of it.
fn greater(a: f32, b: f32) -> f32 {
  @if(SOFTWARE) { return select(b, a, a > b); }
  @if(!SOFTWARE) { return max(a, b); }
}

fn lesser(a: f32, b: f32) -> f32 {
  @if(SOFTWARE) { return select(b, a, a < b); }
  @if(!SOFTWARE) { return min(a, b); }
}

fn between(x: f32, low: f32, high: f32) -> f32 {
  return greater(lesser(x, high), low);
}

fn positivePart(v: vec3f) -> vec3f {
  return vec3f(greater(v.x, 0.0), greater(v.y, 0.0), greater(v.z, 0.0));
}

fn largest(v: vec3f) -> f32 {
  return greater(v.x, greater(v.y, v.z));
}

fn smallest(v: vec3f) -> f32 {
  return lesser(v.x, lesser(v.y, v.z));
}

/// Like `normalize`, but a very long or short vector survives being squared, and zero stays zero.
fn unit(v: vec3f) -> vec3f {
  let scaled = v * (1.0 / greater(largest(abs(v)), 1e-37));
  return scaled * inverseSqrt(greater(dot(scaled, scaled), 1e-6));
}

/// Like `pow`, which is undefined at a base of zero.
fn power(base: f32, exponent: f32) -> f32 {
  return select(0.0, pow(greater(base, 1e-30), exponent), base > 0.0);
}

fn unpackNormal(packed: u32) -> vec3f {
  let folded = unpack2x16snorm(packed);
  let z = 1.0 - abs(folded.x) - abs(folded.y);
  let fold = vec2f(greater(-z, 0.0));
  return normalize(vec3f(folded + select(-fold, fold, folded < vec2f(0.0)), z));
}

/// atan2(point.y, point.x) to full precision, which WGSL does not promise.
fn angleOf(point: vec2f) -> f32 {
  let size = abs(point);
  let ratio = min(size.x, size.y) / max(max(size.x, size.y), 1e-30);
  let wide = ratio > 0.41421356;
  let t = select(ratio, (ratio - 1.0) / (ratio + 1.0), wide);
  let s = t * t;
  let series = t * (1.0 - s * (1.0 / 3.0 - s * (0.2 - s * (1.0 / 7.0 - s * (1.0 / 9.0 - s * (1.0 / 11.0 - s / 13.0))))));
  var angle = series + select(0.0, 0.25 * PI, wide);
  angle = select(angle, 0.5 * PI - angle, size.y > size.x);
  angle = select(angle, PI - angle, point.x < 0.0);
  return select(angle, -angle, point.y < 0.0);
}

/// The cosine and sine of a share of a turn, to full precision, which WGSL does not promise either.
fn onCircle(turn: f32) -> vec2f {
  let quarters = round(4.0 * turn);
  let a = 2.0 * PI * (turn - 0.25 * quarters);
  let s = a * a;
  let near = vec2f(1.0, a) * (1.0 - s * vec2f(1.0 / 2.0, 1.0 / 6.0) * (1.0 - s * vec2f(1.0 / 12.0, 1.0 / 20.0) * (1.0 - s * vec2f(1.0 / 30.0, 1.0 / 42.0) * (1.0 - s * vec2f(1.0 / 56.0, 1.0 / 72.0)))));
  let quarter = i32(quarters - 4.0 * floor(0.25 * quarters));
  return select(near, vec2f(-near.y, near.x), (quarter & 1) != 0) * select(1.0, -1.0, (quarter & 2) != 0);
}
