// Pass 7. Shades each triangle that a pixel's samples see, once, in the tiles where something was drawn.

import constants::{LAYERS, ONE_LIGHT};
import package::common::film::film;
import package::common::geometry::instances;
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lights::lighting;
import package::common::lists::lengthOf;
import package::common::samples::samples;
import package::common::shading::{branchesAt, glow, lightShare, untraced};
import package::common::show::shownValue;
import package::common::surface::{Triangle, surfaceAt, triangleOf};
import package::common::view::{Ray, cameraEye, eyeRay, filmIndex, inBand};
import package::raster::batch::batch;
import package::raster::records::Visible;
import package::raster::tiles::{SEEN_TILES, TILE, TILE_BITS, sampleIndex, unpackPixel};

var<storage> seenTiles: array<u32>;
var<storage> visibility: array<Visible>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let item = itemIndex(at);
  let tile = item >> (2u * TILE_BITS);
  let pixel = unpackPixel(seenTiles[tile]) + (vec2u(item, item >> TILE_BITS) & vec2u(TILE - 1u));
  if (tile >= lengthOf(SEEN_TILES) || !inBand(pixel)) {
    return;
  }
  let first = sampleIndex(pixel, 0u);
  var keys = vec4u(visibility[first].key, 0u, 0u, 0u);
  if (LAYERS > 1) {
    keys = vec4u(keys.x, visibility[first + 1u].key, visibility[first + 2u].key, visibility[first + 3u].key);
  }

  if (all(keys == vec4u(0u))) {
    return;
  }

  var sum = vec4f(0.0);
  loop {
    let key = max(max(keys.x, keys.y), max(keys.z, keys.w));
    let seeing = keys == vec4u(key);
    keys = select(keys, vec4u(0u), seeing);
    // The middle of the samples that see a triangle lies inside it, as the pixel's centre may not.
    let count = dot(vec4f(seeing), vec4f(1.0));
    let offset = vec2f(dot(vec4f(seeing), vec4f(samples.offsetsX)), dot(vec4f(seeing), vec4f(samples.offsetsY))) / count;
    sum += count * vec4f(shade(key, eyeRay(pixel, offset)), 1.0);
    continuing {
      break if LAYERS == 1 || all(keys == vec4u(0u));
    }
  }
  film[filmIndex(pixel)] += sum * samples.weight;
}

@if(SHOW_COST)
fn shade(overdraw: u32, ray: Ray) -> vec3f {
  return vec3f(f32(overdraw));
}

@if(!SHOW_COST)
fn shade(key: u32, ray: Ray) -> vec3f {
  let instance = instanceOf(~key);
  let triangle = triangleOf(instance, ~key - instances[instance].firstPrimitive);
  let surface = surfaceAt(triangle, weightsAt(triangle, ray), -normalize(ray.direction));
  @if(!SHOW_COLOR) {
    return shownValue(surface, dot(surface.position - ray.origin, ray.direction) / dot(ray.direction, ray.direction));
  }
  @if(SHOW_COLOR) {
    var radiance = glow(surface);
    var light = 0u;
    @if(LIGHTS)
    loop {
      radiance += lightShare(lighting.lights[light], surface, cameraEye());
      continuing {
        light++;
        break if ONE_LIGHT == 1 || light == lighting.lightCount;
      }
    }
    @if(MIRRORS || GLASS) { radiance += untraced(branchesAt(surface)); }
    return radiance;
  }
}

fn instanceOf(primitive: u32) -> u32 {
  var found = 0u;
  @if(!ONE_INSTANCE)
  for (var step = (1u << firstLeadingBit(batch.instanceCount)); step > 0u; step >>= 1u) {
    let probe = min(found + step, batch.instanceCount - 1u);
    found = select(found, probe, instances[probe].firstPrimitive <= primitive);
  }
  return found;
}

/// Barycentric weights where the ray meets the triangle's plane, which makes them perspective-correct.
/// Snapping can leave that point just outside the triangle, so it is brought back.
fn weightsAt(triangle: Triangle, ray: Ray) -> vec3f {
  let fromCorner = ray.origin - triangle.corner;
  let across = cross(ray.direction, triangle.edges[1]);
  let area = dot(triangle.edges[0], across);
  let u = dot(fromCorner, across);
  let v = dot(ray.direction, cross(fromCorner, triangle.edges[0]));
  let weights = max(vec3f(area - u - v, u, v) * select(1.0, -1.0, area < 0.0), vec3f(0.0));
  let total = weights.x + weights.y + weights.z;
  return select(vec3f(1.0 / 3.0), weights / total, total > 0.0);
}
