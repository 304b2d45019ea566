// Shades each triangle that a pixel's samples see, once, in the tiles where something was drawn.

import constants::LAYERS;
import package::common::film::film;
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::probe::{hasNotes, noting};
import package::common::samples::{sampleOffsets, samples};
import package::common::show::shownValue;
import package::common::view::{Ray, eyeRay, filmIndex, inBand};
import package::raster::records::Visible;
import package::raster::seen::{depthOf, seenSurface, seenTriangle, shadeSurface};
import package::raster::tiles::{pixelOfTile, sampleIndex, tileOfItem};

var<storage> seenTiles: array<u32>;
var<storage> visibility: array<Visible>;
/// How much of each sample the blended surfaces in front of it hide.
var<storage> veils: array<f32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let pixel = pixelOfTile(seenTiles[tileOfItem(itemIndex(at))], itemIndex(at));
  let first = sampleIndex(pixel, 0u);
  var keys = vec4u(visibility[first].key, 0u, 0u, 0u);
  if (LAYERS > 1) {
    keys = vec4u(keys.x, visibility[first + 1u].key, visibility[first + 2u].key, visibility[first + 3u].key);
  }
  if (!inBand(pixel) || all(keys == vec4u(0u))) {
    return;
  }
  @if(SELECTIVE)
  if (film[filmIndex(pixel)].a < 0.0) {
    return;
  }
  // A blended surface in front has been noted already.
  @if(PROBE) { noting = !hasNotes(); }
  let offsets = sampleOffsets(pixel);
  var shares = vec4f(samples.weight);
  @if(VEILED) { shares *= 1.0 - vec4f(veils[first], veils[first + 1u], veils[first + 2u], veils[first + 3u]); }

  var sum = vec4f(0.0);
  loop {
    let key = max(max(keys.x, keys.y), max(keys.z, keys.w));
    let seeing = keys == vec4u(key);
    keys = select(keys, vec4u(0u), seeing);
    // The middle of the samples that see a triangle lies inside it, as the pixel's centre may not.
    let offset = vec4f(seeing) * mat2x4f(vec4f(offsets.xs), vec4f(offsets.ys)) / dot(vec4f(seeing), vec4f(1.0));
    sum += dot(select(vec4f(0.0), shares, seeing), vec4f(1.0)) * vec4f(shade(key, eyeRay(pixel, offset)), 1.0);
    continuing {
      break if LAYERS == 1 || all(keys == vec4u(0u));
    }
  }
  film[filmIndex(pixel)] += sum;
}

@if(SHOW_COST)
fn shade(overdraw: u32, ray: Ray) -> vec3f {
  return vec3f(f32(overdraw));
}

@if(!SHOW_COST)
fn shade(key: u32, ray: Ray) -> vec3f {
  let surface = seenSurface(seenTriangle(key), ray);
  @if(SHOW_COLOR) { return shadeSurface(surface).rgb; }
  @if(!SHOW_COLOR) { return shownValue(surface, depthOf(surface.position, ray)); }
}
