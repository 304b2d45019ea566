// The elliptical weighted average: a pixel is a disk, and so an ellipse in the picture, weighted by a Gaussian.

import package::common::texture::{Level, WRAP_CLAMP, halved, levelOf, texelAt, withinPicture};

/// A longer ellipse is made wider, which bounds the work.
const MOST_ELONGATION = 16.0;

/// A, B and C of A·u² + B·u·v + C·v² = F, for a disk of one pixel's radius.
fn ellipseOf(across: vec2f, down: vec2f) -> vec3f {
  let squares = across * across + down * down;
  return vec3f(squares.y, -2.0 * (across.x * across.y + down.x * down.y), squares.x);
}

/// F.
fn boundOf(ellipse: vec3f) -> f32 {
  return ellipse.x * ellipse.z - 0.25 * ellipse.y * ellipse.y;
}

/// The squares of the shortest and the longest radius.
fn radiiOf(ellipse: vec3f) -> vec2f {
  return 0.5 * (ellipse.x + ellipse.z + vec2f(-1.0, 1.0) * length(vec2f(ellipse.x - ellipse.z, ellipse.y)));
}

fn widened(ellipse: vec3f, leastSquared: f32) -> vec3f {
  return ellipse + vec3f(1.0, 0.0, 1.0) * max(leastSquared - radiiOf(ellipse).x, 0.0);
}

/// Visits only the texels inside, row by row.
fn ellipseMean(level: Level, uv: vec2f, wraps: vec2u, ellipse: vec3f) -> vec4f {
  let size = vec2f(f32(level.width), f32(level.height));
  let near = select(2.0 * fract(0.5 * uv), clamp(uv, vec2f(-1.0), vec2f(2.0)), wraps == vec2u(WRAP_CLAMP));
  let centre = near * size - 0.5;
  let bound = boundOf(ellipse);
  let tall = sqrt(ellipse.x);
  var sum = vec4f(0.0);
  var total = 0.0;
  for (var y = ceil(centre.y - tall); y <= centre.y + tall; y += 1.0) {
    let v = y - centre.y;
    let middle = centre.x - 0.5 * ellipse.y * v / ellipse.x;
    let wide = sqrt(max(bound * (ellipse.x - v * v), 0.0)) / ellipse.x;
    for (var x = ceil(middle - wide); x <= middle + wide; x += 1.0) {
      let u = x - centre.x;
      let weight = max(exp(-2.0 * dot(ellipse, vec3f(u * u, u * v, v * v)) / bound) - exp(-2.0), 0.0);
      let texel = vec2i(min(withinPicture((vec2f(x, y) + 0.5) / size, wraps) * size, size - 1.0));
      sum += weight * texelAt(level, texel.x, texel.y);
      total += weight;
    }
  }
  return sum / total;
}

/// `across` and `down` are in texels. It blends the two copies on which the shortest radius is about a texel.
fn ewa(picture: Level, uv: vec2f, wraps: vec2u, across: vec2f, down: vec2f) -> vec4f {
  let most = vec2f(16384.0);
  let exact = ellipseOf(clamp(across, -most, most), clamp(down, -most, most));
  let ellipse = widened(exact, radiiOf(exact).y / (MOST_ELONGATION * MOST_ELONGATION));
  let detail = 0.5 * log2(max(radiiOf(ellipse).x, 1.0));
  var level = levelOf(picture, u32(detail));
  var sum = vec4f(0.0);
  for (var index = floor(detail); index < detail + 1.0; index += 1.0) {
    let ratio = vec2f(f32(level.width) / f32(picture.width), f32(level.height) / f32(picture.height));
    let shrink = min(ratio, vec2f(exp2(-index)));
    sum += (1.0 - abs(index - detail)) * ellipseMean(level, uv, wraps, widened(ellipse * shrink.yxx * shrink.yyx, 1.0));
    level = halved(level);
  }
  return sum;
}
