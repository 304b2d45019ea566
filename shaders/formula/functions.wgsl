// The operations of formulas, as in formula/functions.ts: defined everywhere, and never NaN or infinite.

import package::common::math::angleOf;

const HUGE = 1e18;
const TINY = 1e-18;
const LN_HUGE = 41.446531;

fn held(x: f32) -> f32 { return clamp(x, -HUGE, HUGE); }

fn addOf(a: f32, b: f32) -> f32 { return held(a + b); }
fn subOf(a: f32, b: f32) -> f32 { return held(a - b); }
fn mulOf(a: f32, b: f32) -> f32 { return held(a * b); }
fn divOf(a: f32, b: f32) -> f32 { return held(a / select(b, TINY, abs(b) < TINY)); }
fn minOf(a: f32, b: f32) -> f32 { return min(a, b); }
fn maxOf(a: f32, b: f32) -> f32 { return max(a, b); }
fn negOf(a: f32) -> f32 { return -a; }
fn absOf(a: f32) -> f32 { return abs(a); }
fn signOf(a: f32) -> f32 { return sign(a); }
fn floorOf(a: f32) -> f32 { return floor(a); }
fn sqrOf(a: f32) -> f32 { return min(a * a, HUGE); }
fn sqrtOf(a: f32) -> f32 { return sqrt(max(a, 0.0)); }
fn expOf(a: f32) -> f32 { return exp(clamp(a, -80.0, LN_HUGE)); }
fn lnOf(a: f32) -> f32 { return log(max(a, TINY)); }
fn atan2Of(y: f32, x: f32) -> f32 { return angleOf(vec2f(x, y)); }
fn sinOf(a: f32) -> f32 { return cosSin(a).y; }
fn cosOf(a: f32) -> f32 { return cosSin(a).x; }
fn spowOf(a: f32, b: f32) -> f32 { return sign(a) * magnitudePower(a, b); }

fn magnitudePower(a: f32, b: f32) -> f32 {
  return select(expOf(b * lnOf(abs(a))), 0.0, (a == 0.0) & (b > 0.0));
}

fn powOf(a: f32, b: f32) -> f32 {
  let ofNegative = select(0.0, 1.0 - 4.0 * fract(0.5 * b), b == floor(b));
  return select(ofNegative, 1.0, a >= 0.0) * magnitudePower(a, b);
}

fn tanhOf(a: f32) -> f32 {
  let fall = expOf(-2.0 * abs(a));
  return sign(a) * (1.0 - fall) / (1.0 + fall);
}

/// Good to about 1e-7, where WGSL's own may err by 5e-4. A quarter turn is taken off in three parts, the first two so
/// short that their multiples are exact up to an angle of 100,000. The clamps keep a compiler from joining them again.
fn cosSin(angle: f32) -> vec2f {
  let quarters = round(angle * 0.63661977);
  let rough = held(angle - quarters * 1.5703125);
  let a = clamp(held(rough - quarters * 4.8255920410156e-4) - quarters * 1.2675907950e-6, -1.0, 1.0);
  let s = a * a;
  let near = vec2f(1.0, a) * (1.0 - s * vec2f(1.0 / 2.0, 1.0 / 6.0) * (1.0 - s * vec2f(1.0 / 12.0, 1.0 / 20.0) * (1.0 - s * vec2f(1.0 / 30.0, 1.0 / 42.0) * (1.0 - s * vec2f(1.0 / 56.0, 1.0 / 72.0)))));
  let quarter = i32(quarters - 4.0 * floor(0.25 * quarters));
  return select(near, vec2f(-near.y, near.x), (quarter & 1) != 0) * select(1.0, -1.0, (quarter & 2) != 0);
}

fn sincOf(a: f32) -> f32 {
  return select(sinOf(a) / select(a, 1.0, abs(a) < TINY), 1.0, abs(a) < TINY);
}

fn dsincOf(a: f32) -> f32 {
  let s = min(a * a, 1.0);
  let series = -a / 3.0 * (1.0 - s / 10.0 * (1.0 - s / 28.0 * (1.0 - s / 54.0)));
  return select(divOf(cosOf(a) - sincOf(a), a), series, abs(a) < 0.7);
}
