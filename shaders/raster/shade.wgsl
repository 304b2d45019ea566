// Shades each triangle that a pixel's samples see, once, in the tiles where something was drawn.
// An invocation goes down a column of COLUMN pixels, and reads an instance and its material only when they change.

import constants::{COLUMN, LAYERS};
import package::common::film::film;
import package::common::geometry::{heldBody, readBody};
import package::common::grid::{GROUP_SIZE, Invocation, groupIndex};
import package::common::material::{heldValues, readValues};
import package::common::probe::{hasNotes, noting};
import package::common::samples::{sampleOffsets, samples};
import package::common::show::shownValue;
import package::common::view::{Ray, eyeRay, filmIndex, inBand};
import package::display::encode::{byteIndex, bytes, encode, overBackground};
import package::raster::records::Visible;
import package::raster::seen::{depthOf, instanceOf, seenSurface, shadeSurface, triangleIn};
import package::raster::tiles::{TILE, pixelOfTile, sampleIndex, tileOfItem};

var<storage> seenTiles: array<u32>;
var<storage> visibility: array<Visible>;
/// How much of each sample the blended surfaces in front of it hide.
var<storage> veils: array<f32>;

const LANES = min(GROUP_SIZE, TILE * TILE / COLUMN);

@compute @workgroup_size(LANES)
fn main(at: Invocation) {
  let item = groupIndex(at) * LANES * COLUMN + at.lane;
  var pixel = pixelOfTile(seenTiles[tileOfItem(item)], item);
  let end = pixel.y + COLUMN;
  var keys = keysAt(pixel);
  var sum = vec4f(0.0);
  loop {
    let instance = hold(firstOf(keys));
    loop {
      let key = firstOf(keys);
      let seeing = select(keys == vec4u(key), vec4(true, false, false, false), LAYERS == 1);
      keys = select(keys, vec4u(0u), seeing);
      if (key != 0u) {
        sum += shadeSamples(instance, key, pixel, seeing);
        if (firstOf(keys) == 0u) {
          finish(pixel, sum);
          sum = vec4f(0.0);
        }
      }
      if (firstOf(keys) == 0u) {
        pixel.y++;
        if (COLUMN > 1 && pixel.y < end) {
          keys = keysAt(pixel);
        }
      }
      continuing {
        break if (pixel.y == end) | !isHeld(firstOf(keys));
      }
    }
    continuing {
      break if pixel.y == end;
    }
  }
}

fn finish(pixel: vec2u, surfaces: vec4f) {
  @if(STRAIGHT) { bytes[byteIndex(pixel)] = encode(overBackground(surfaces, pixel), pixel); }
  @if(!STRAIGHT) { film[filmIndex(pixel)] += surfaces; }
}

/// What each layer sees, or zeros for a pixel that is not to be shaded.
fn keysAt(pixel: vec2u) -> vec4u {
  let first = sampleIndex(pixel, 0u);
  var keys = vec4u(visibility[first].key, 0u, 0u, 0u);
  if (LAYERS > 1) {
    keys = vec4u(keys.x, visibility[first + 1u].key, visibility[first + 2u].key, visibility[first + 3u].key);
  }
  var wanted = inBand(pixel);
  @if(SELECTIVE) { wanted = wanted && film[filmIndex(pixel)].a >= 0.0; }
  // A blended surface in front has been noted already.
  @if(PROBE) { noting = wanted && !hasNotes(); }
  return select(vec4u(0u), keys, wanted);
}

fn firstOf(keys: vec4u) -> u32 {
  return select(max(max(keys.x, keys.y), max(keys.z, keys.w)), keys.x, LAYERS == 1);
}

fn hold(key: u32) -> u32 {
  let instance = instanceOf(~key);
  heldBody = readBody(instance);
  heldValues = readValues(heldBody.material);
  return instance;
}

fn isHeld(key: u32) -> bool {
  @if(ONE_INSTANCE || SHOW_COST) { return true; }
  @if(!ONE_INSTANCE && !SHOW_COST) { return (key == 0u) | (~key - heldBody.firstPrimitive < heldBody.primitives); }
}

fn shadeSamples(instance: u32, key: u32, pixel: vec2u, seeing: vec4<bool>) -> vec4f {
  var shares = vec4f(samples.weight);
  @if(VEILED) {
    let first = sampleIndex(pixel, 0u);
    shares *= 1.0 - vec4f(veils[first], veils[first + 1u], veils[first + 2u], veils[first + 3u]);
  }
  // The middle of the samples that see a triangle lies inside it, as the pixel's centre may not.
  let offsets = sampleOffsets(pixel);
  let offset = vec4f(seeing) * mat2x4f(vec4f(offsets.xs), vec4f(offsets.ys)) / dot(vec4f(seeing), vec4f(1.0));
  return dot(select(vec4f(0.0), shares, seeing), vec4f(1.0)) * vec4f(shade(instance, key, eyeRay(pixel, offset)), 1.0);
}

@if(SHOW_COST)
fn shade(instance: u32, overdraw: u32, ray: Ray) -> vec3f {
  return vec3f(f32(overdraw));
}

@if(!SHOW_COST)
fn shade(instance: u32, key: u32, ray: Ray) -> vec3f {
  let surface = seenSurface(triangleIn(instance, key), ray);
  @if(SHOW_COLOR) { return shadeSurface(surface).rgb; }
  @if(!SHOW_COLOR) { return shownValue(surface, depthOf(surface.position, ray)); }
}
