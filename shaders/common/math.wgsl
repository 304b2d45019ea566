const PI = 3.14159265358979;
const NONE = 0xffffffffu;

fn largest(v: vec3f) -> f32 {
  return max(v.x, max(v.y, v.z));
}

fn smallest(v: vec3f) -> f32 {
  return min(v.x, min(v.y, v.z));
}

/// Like `normalize`, but a very long or short vector survives being squared, and zero stays zero.
fn unit(v: vec3f) -> vec3f {
  let scaled = v * (1.0 / max(largest(abs(v)), 1e-37));
  return scaled * inverseSqrt(max(dot(scaled, scaled), 1e-6));
}

/// Like `pow`, which is undefined at a base of zero.
fn power(base: f32, exponent: f32) -> f32 {
  return select(0.0, pow(max(base, 1e-30), exponent), base > 0.0);
}

fn unpackNormal(packed: u32) -> vec3f {
  let folded = unpack2x16snorm(packed);
  let z = 1.0 - abs(folded.x) - abs(folded.y);
  let fold = vec2f(max(-z, 0.0));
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
