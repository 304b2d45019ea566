// For each operation, a range (low, high) that holds its values, as in formula/intervals.ts. WGSL cannot round outward,
// so whoever tests the result against zero must leave a margin.

import package::common::math::PI;
import package::formula::functions::{
  HUGE, TINY, atan2Of, cosOf, divOf, dsincOf, expOf, lnOf, magnitudePower, powOf, sinOf, sincOf, tanhOf,
};

fn bounded(a: vec2f) -> vec2f { return clamp(a, vec2f(-HUGE), vec2f(HUGE)); }
fn spanOf(a: vec2f) -> vec2f { return vec2f(min(a.x, a.y), max(a.x, a.y)); }
fn hull(a: vec2f, b: vec2f) -> vec2f { return vec2f(min(a.x, b.x), max(a.y, b.y)); }
fn hullOf(values: vec4f) -> vec2f { return hull(spanOf(values.xy), spanOf(values.zw)); }

fn addOver(a: vec2f, b: vec2f) -> vec2f { return bounded(a + b); }
fn subOver(a: vec2f, b: vec2f) -> vec2f { return bounded(a - b.yx); }
fn mulOver(a: vec2f, b: vec2f) -> vec2f { return bounded(hullOf(a.xxyy * b.xyxy)); }
fn minOver(a: vec2f, b: vec2f) -> vec2f { return min(a, b); }
fn maxOver(a: vec2f, b: vec2f) -> vec2f { return max(a, b); }
fn negOver(a: vec2f) -> vec2f { return -a.yx; }
fn absOver(a: vec2f) -> vec2f { return vec2f(max(max(a.x, -a.y), 0.0), max(-a.x, a.y)); }
fn signOver(a: vec2f) -> vec2f { return sign(a); }
fn floorOver(a: vec2f) -> vec2f { return floor(a); }
fn sqrOver(a: vec2f) -> vec2f { return bounded(absOver(a) * absOver(a)); }
fn sqrtOver(a: vec2f) -> vec2f { return sqrt(max(a, vec2f(0.0))); }
fn expOver(a: vec2f) -> vec2f { return vec2f(expOf(a.x), expOf(a.y)); }
fn lnOver(a: vec2f) -> vec2f { return vec2f(lnOf(a.x), lnOf(a.y)); }
fn tanhOver(a: vec2f) -> vec2f { return vec2f(tanhOf(a.x), tanhOf(a.y)); }
fn sinOver(a: vec2f) -> vec2f { return wave(vec2f(sinOf(a.x), sinOf(a.y)), 0.25, a); }
fn cosOver(a: vec2f) -> vec2f { return wave(vec2f(cosOf(a.x), cosOf(a.y)), 0.0, a); }
fn sincOver(a: vec2f) -> vec2f { return gentle(sincOf(0.5 * (a.x + a.y)), 0.44, vec2f(-0.22, 1.0), a); }
fn dsincOver(a: vec2f) -> vec2f { return gentle(dsincOf(0.5 * (a.x + a.y)), 0.34, vec2f(-0.44, 0.44), a); }

fn divOver(a: vec2f, b: vec2f) -> vec2f {
  let corners = hullOf(vec4f(divOf(a.x, b.x), divOf(a.x, b.y), divOf(a.y, b.x), divOf(a.y, b.y)));
  return select(vec2f(-HUGE, HUGE), corners, (b.x >= 0.0) | (b.y <= -TINY) | all(a == vec2f(0.0)));
}

/// The ends' values, and 1 or -1 if a crest or a trough lies between them. `crest` is in turns.
fn wave(ends: vec2f, crest: f32, a: vec2f) -> vec2f {
  let extremes = vec2f(crest + 0.5, crest);
  let reaches = ceil(a.x / (2.0 * PI) - extremes) <= a.y / (2.0 * PI) - extremes;
  return select(spanOf(ends), vec2f(-1.0, 1.0), reaches);
}

/// For a function whose slope is at most `steepest`, and whose values lie in `range`.
fn gentle(middle: f32, steepest: f32, range: vec2f, a: vec2f) -> vec2f {
  return clamp(middle + steepest * (a.y - a.x) * vec2f(-0.5, 0.5), range.xx, range.yy);
}

fn powerSizes(size: vec2f, b: vec2f) -> vec2f {
  return hullOf(vec4f(magnitudePower(size.x, b.x), magnitudePower(size.x, b.y), magnitudePower(size.y, b.x), magnitudePower(size.y, b.y)));
}

/// Each side of 0 is monotonic by itself. The negative side is multiplied by something in `signs`.
fn bySides(a: vec2f, b: vec2f, signs: vec2f) -> vec2f {
  let above = powerSizes(max(a, vec2f(0.0)), b);
  let below = mulOver(powerSizes(max(-a.yx, vec2f(0.0)), b), signs);
  return select(select(hull(below, above), below, a.y < 0.0), above, a.x >= 0.0);
}

fn powOver(a: vec2f, b: vec2f) -> vec2f {
  return bySides(a, b, select(vec2f(-1.0, 1.0), vec2f(round(powOf(-1.0, b.x))), b.x == b.y));
}

fn spowOver(a: vec2f, b: vec2f) -> vec2f {
  let range = bySides(a, b, vec2f(-1.0));
  return select(range, hull(range, vec2f(0.0)), a.x * a.y <= 0.0);
}

fn atan2Over(y: vec2f, x: vec2f) -> vec2f {
  let corners = hullOf(vec4f(atan2Of(y.x, x.x), atan2Of(y.x, x.y), atan2Of(y.y, x.x), atan2Of(y.y, x.y)));
  return select(corners, vec2f(select(0.0, -PI, y.x < 0.0), PI), (x.x <= 0.0) & (y.x <= 0.0) & (y.y >= 0.0));
}
