// The mean of a picture over a rectangle, at one cost whatever its size. See image/summed-area.ts.

import package::common::texture::{Level, WRAP_MIRROR, WRAP_REPEAT, levelOf, withinPicture, wordAt};

/// The sums wrap at 32 bits, so a wider box is read from a smaller copy's table.
const WIDEST_BOX = 250.0;

/// Of all texels left of x and above y. `first` counts words.
fn sumBefore(table: Level, x: u32, y: u32) -> vec4u {
  let at = table.first + 4u * ((max(y, 1u) - 1u) * table.width + max(x, 1u) - 1u);
  return vec4u(wordAt(at), wordAt(at + 1u), wordAt(at + 2u), wordAt(at + 3u)) * u32(min(x, y) > 0u);
}

/// A stretch of one axis. Its sum is that from `start` to each of `ends`, times `shares`.
struct Span {
  start: u32,
  ends: vec3u,
  shares: vec3f,
}

fn spanOf(low: f32, high: f32, size: f32, weight: f32) -> Span {
  let whole = clamp(floor(vec2f(low, high)), vec2f(0.0), vec2f(size - 1.0));
  let shares = vec3f(whole.x - low, 1.0 - high + whole.y, high - whole.y);
  return Span(u32(whole.x), vec3u(whole.xyy) + vec3u(1u, 0u, 1u), weight * shares);
}

/// The part of a box's side that lies on the picture, or the part that sticks out, where the wrap puts it.
fn partOf(middle: f32, width: f32, size: f32, wrap: u32, outer: bool) -> Span {
  let over = overhang(middle, width, size);
  let folds = wrap == WRAP_REPEAT || wrap == WRAP_MIRROR;
  let reach = select(1.0, over, folds);
  let start = select(size - reach, 0.0, (2.0 * middle < size) != (wrap == WRAP_REPEAT));
  let inner = clamp(middle + vec2f(-0.5, 0.5) * width, vec2f(0.0), vec2f(size));
  let ends = select(inner, vec2f(start, start + reach), outer);
  return spanOf(ends.x, ends.y, size, select(1.0, over, outer && !folds));
}

fn overhang(middle: f32, width: f32, size: f32) -> f32 {
  return max(0.5 * width - min(middle, size - middle), 0.0);
}

fn boxSum(table: Level, x: Span, y: Span) -> vec4f {
  let origin = sumBefore(table, x.start, y.start);
  var sum = vec4f(0.0);
  for (var row = 0u; row < 3u; row++) {
    let left = sumBefore(table, x.start, y.ends[row]) - origin;
    for (var column = 0u; column < 3u; column++) {
      let right = sumBefore(table, x.ends[column], y.ends[row]) - sumBefore(table, x.ends[column], y.start);
      sum += x.shares[column] * y.shares[row] * vec4f(right - left);
    }
  }
  return sum;
}

/// `across` and `down` are in texels. A box of one texel is the bilinear filter.
fn summedArea(tables: Level, uv: vec2f, wraps: vec2u, across: vec2f, down: vec2f) -> vec4f {
  let full = vec2f(f32(tables.width), f32(tables.height));
  let footprint = min(sqrt(across * across + down * down), full);
  let index = ceil(log2(max(max(footprint.x, footprint.y) / WIDEST_BOX, 1.0)) - 0.001);
  var table = levelOf(Level(0u, tables.width, tables.height, 0u), u32(index));
  table.first = tables.first + 4u * table.first;
  let size = vec2f(f32(table.width), f32(table.height));
  let width = max(footprint * size / full, vec2f(1.0));
  let middle = withinPicture(uv, wraps) * size;
  let sticksOut = vec2f(overhang(middle.x, width.x, size.x), overhang(middle.y, width.y, size.y)) > vec2f(0.0);
  var sum = vec4f(0.0);
  for (var part = 0u; part < 4u; part++) {
    let outer = (vec2u(part) & vec2u(1u, 2u)) != vec2u(0u);
    if (all(sticksOut | !outer)) {
      let x = partOf(middle.x, width.x, size.x, wraps.x, outer.x);
      sum += boxSum(table, x, partOf(middle.y, width.y, size.y, wraps.y, outer.y));
    }
  }
  return max(sum, vec4f(0.0)) / (65535.0 * width.x * width.y);
}
