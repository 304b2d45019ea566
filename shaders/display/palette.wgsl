// From linear light to one of a palette's colours. prepare/palette.ts explains the blends.

import package::common::srgb::linearToSrgb;
import package::display::dither::thresholdAt;

/// Distances this close are a tie, which goes to the earlier choice.
const TIE = 1e-6;
/// A blend with a weight below this is not the nearest, unless it is a line, whose ends stand for themselves.
const OUTSIDE = -0.01;

struct Palette {
  swatchCount: u32,
  blendCount: u32,
}

struct Swatch {
  encoded: vec3f,
  place: vec3f,
}

struct Blend {
  corners: vec4u,
  toSecond: vec3f,
  toThird: vec3f,
  toFourth: vec3f,
}

struct Mix {
  corners: vec4u,
  weights: vec4f,
}

var<uniform> palette: Palette;
var<storage> swatches: array<Swatch>;
var<storage> blends: array<Blend>;

fn opponent(color: vec3f) -> vec3f {
  let luma = dot(color, vec3f(0.2126, 0.7152, 0.0722));
  return vec3f(luma, 0.4 * (color.r - luma), 0.3 * (color.b - luma));
}

/// The nearest as the eye judges, which is in sRGB.
fn nearestSwatch(color: vec3f) -> u32 {
  let encoded = linearToSrgb(color);
  var nearest = 0u;
  var least = 1e9;
  for (var i = 0u; i < palette.swatchCount; i++) {
    let apart = length(opponent(swatches[i].encoded - encoded));
    if (apart < least - TIE) {
      nearest = i;
      least = apart;
    }
  }
  return nearest;
}

fn nearestMix(color: vec3f) -> Mix {
  let place = opponent(color);
  var nearest = Mix(vec4u(0u), vec4f(1.0, 0.0, 0.0, 0.0));
  var least = 1e9;
  var i = 0u;
  loop {
    let blend = blends[i];
    let at = blend.corners;
    let others = (place - swatches[at.x].place) * mat3x3f(blend.toSecond, blend.toThird, blend.toFourth);
    let shares = vec4f(1.0 - others.x - others.y - others.z, others);
    if (at.z == at.x || all(shares >= vec4f(OUTSIDE))) {
      let kept = max(shares, vec4f(0.0));
      let weights = kept / dot(kept, vec4f(1.0));
      let places = mat4x3f(swatches[at.x].place, swatches[at.y].place, swatches[at.z].place, swatches[at.w].place);
      let apart = distance(places * weights, place);
      if (apart < least - TIE) {
        nearest = Mix(at, weights);
        least = apart;
      }
    }
    continuing {
      i++;
      break if i >= palette.blendCount || least < TIE;
    }
  }
  return nearest;
}

/// In sRGB. Brighter swatches take the lower thresholds, as higher levels do.
fn paletteColor(color: vec3f, pixel: vec2u) -> vec3f {
  @if(!DITHER) {
    return swatches[nearestSwatch(color)].encoded;
  }
  @if(DITHER) {
    let mixed = nearestMix(color);
    let share = mixed.weights;
    let brighter = vec3f(share.w + share.z + share.y, share.w + share.z, share.w);
    let corner = dot(vec3u(brighter > vec3f(thresholdAt(pixel))), vec3u(1u));
    return swatches[mixed.corners[corner]].encoded;
  }
}
