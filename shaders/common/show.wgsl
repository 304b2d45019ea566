// The raw values of the depth, normal, id and uv views. Each method counts its own cost.

import package::common::surface::{Surface, uvAt};

fn shownValue(surface: Surface, depth: f32) -> vec3f {
  var value = vec3f(depth);
  @if(SHOW_NORMAL) { value = surface.normal; }
  @if(SHOW_ID) { value = vec3f(f32(surface.triangle.instance + 1u)); }
  @if(SHOW_UV) { value = vec3f(uvAt(surface), 0.0); }
  return value;
}
