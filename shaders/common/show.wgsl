// The raw values of the views other than `color`. Each method counts its own cost.

import package::common::solution::{sideOf, solvedAt};
import package::common::surface::{Surface, uvAt};
import package::common::view::{eyeFootprint, view};

fn shownValue(surface: Surface, depth: f32) -> vec3f {
  var value = vec3f(depth);
  @if(SHOW_NORMAL) { value = surface.normal; }
  @if(SHOW_ID) { value = vec3f(f32(surface.triangle.instance + 1u)); }
  @if(SHOW_UV) { value = vec3f(uvAt(surface), 0.0); }
  @if(SHOW_ALBEDO) { value = surface.material.color; }
  @if(SHOW_BACKFACES) { value = vec3f(mix(0.3, 1.0, dot(surface.faceNormal, surface.toEye)) * select(-1.0, 1.0, surface.front)); }
  @if(SHOW_PATCHES || SHOW_SIDES) { value = vec3f(f32(sideOf(surface) + 1u)); }
  @if(SHOW_UNSHOT) { value = vec3f(solvedAt(surface).a, 0.0, 1.0); }
  @if(SHOW_GUIDE) { value = vec3f(depth, depthSlope(surface, depth), f32(surface.triangle.instance + 1u)); }
  return value;
}

/// The change of depth per pixel across the face, and one pixel's width more for the faces around it.
fn depthSlope(surface: Surface, depth: f32) -> f32 {
  let footprint = eyeFootprint(depth);
  let rise = length(surface.faceNormal * footprint) * abs(dot(surface.toEye, view.depthPlane.xyz));
  return rise / max(dot(surface.faceNormal, surface.toEye), 0.05) + length(footprint[0]);
}
