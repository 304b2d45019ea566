// From what a sample sees to the light that it brings.

import package::common::branches::{POLISH, branchesAt, untraced};
import package::common::bulge::bulge;
import package::common::geometry::{bodyOf, instances};
import package::common::lights::{Light, lighting};
import package::common::math::positivePart;
import package::common::probe::{NOTE_LIGHTS, noteShare, noteSurface};
import package::common::shading::{alphaOf, glow, lightShare};
import package::common::surface::{Surface, Triangle, surfaceAt, triangleOf};
import package::common::view::{Ray, cameraEye, cueShare, eyeFootprint, view};
import package::raster::batch::batch;
import package::raster::shadow_maps::unshadowed;

fn seenTriangle(key: u32) -> Triangle {
  return triangleIn(instanceOf(~key), key);
}

fn triangleIn(instance: u32, key: u32) -> Triangle {
  return triangleOf(instance, ~key - bodyOf(instance).firstPrimitive);
}

fn seenSurface(triangle: Triangle, ray: Ray) -> Surface {
  let weights = weightsAt(triangle, ray);
  let depth = depthOf(triangle.corner + triangle.edges * weights.yz, ray);
  return surfaceAt(triangle, weights, -normalize(ray.direction), eyeFootprint(depth));
}

fn depthOf(position: vec3f, ray: Ray) -> f32 {
  return dot(position - ray.origin, ray.direction) / dot(ray.direction, ray.direction);
}

/// Premultiplied: alpha is how much the surface hides of what lies behind it.
fn shadeSurface(surface: Surface) -> vec4f {
  @if(PROBE) { noteSurface(surface, alphaOf(surface) * (1.0 - cueShare(dot(view.depthPlane, vec4f(surface.position, 1.0))))); }
  var color = vec4f(glow(surface, POLISH), 1.0);
  @if(SHADOW_MAPS) let point = surface.position + bulge(surface);
  @if(!SHADOW_MAPS) let point = surface.position;
  @if(ONE_LIGHT) { color += vec4f(shadowedShare(0u, lighting.lights[0], surface, point), 0.0); }
  @if(LIGHTS && !ONE_LIGHT) {
    var light = 0u;
    loop {
      color += vec4f(shadowedShare(light, lighting.lights[light], surface, point), 0.0);
      continuing {
        light++;
        break if light == lighting.lightCount;
      }
    }
  }
  @if(BRANCHES) {
    let branches = branchesAt(surface, POLISH);
    color += vec4f(untraced(branches), -branches.through);
  }
  @if(DEPTH_CUE) { color = mix(color, vec4f(view.cue.rgb, 1.0) * color.a, cueShare(dot(view.depthPlane, vec4f(surface.position, 1.0)))); }
  return color * alphaOf(surface);
}

fn shadowedShare(index: u32, light: Light, surface: Surface, point: vec3f) -> vec3f {
  var share = lightShare(light, surface, cameraEye());
  @if(SHADOW_MAPS)
  if (any(share > vec3f(0.0))) {
    share *= unshadowed(index, light, surface, point);
  }
  @if(PROBE) { noteShare(NOTE_LIGHTS + index, share); }
  return share;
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
  let weights = positivePart(vec3f(area - u - v, u, v) * select(1.0, -1.0, area < 0.0));
  let total = weights.x + weights.y + weights.z;
  return select(vec3f(1.0 / 3.0), weights / total, total > 0.0);
}
