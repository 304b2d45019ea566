// A material's reflection map: what its mirror shows, in place of the scene. See PreparedReflection.

import package::common::geometry::instances;
import package::common::material::materials;
import package::common::math::{PI, angleOf, largest};
import package::common::texture::{Level, WRAP_CLAMP, WRAP_REPEAT, bilinear};

fn hasReflectionMap(instance: u32) -> bool {
  return materials[instances[instance].material].reflection.faceCount > 0u;
}

fn reflectionAt(instance: u32, direction: vec3f) -> vec3f {
  let index = instances[instance].material;
  let turn = materials[index].reflection.turn;
  let turned = vec3f(turn.y * direction.x - turn.x * direction.z, direction.y, turn.x * direction.x + turn.y * direction.z);
  let isCube = materials[index].reflection.faceCount > 1u;
  let place = select(onPanorama(turned), onCube(turned), isCube);
  let face = materials[index].reflection.faces[u32(place.z)];
  let wraps = vec2u(select(WRAP_REPEAT, WRAP_CLAMP, isCube), WRAP_CLAMP);
  return bilinear(Level(face.x, face.y, face.z, face.w), place.xy, wraps, false).rgb * materials[index].reflection.gain;
}

/// u, v and the face.
fn onPanorama(direction: vec3f) -> vec3f {
  let around = angleOf(vec2f(-direction.z, direction.x)) / (2.0 * PI);
  return vec3f(around + 0.5, angleOf(vec2f(direction.y, length(direction.xz))) / PI, 0.0);
}

/// The faces lie as in WebGPU's cube textures: +x, -x, +y, -y, +z, -z.
fn onCube(direction: vec3f) -> vec3f {
  let size = abs(direction);
  let side = sign(direction);
  var place = vec3f(side.z * direction.x, -direction.y, 4.0 + f32(direction.z < 0.0));
  if (size.x == largest(size)) {
    place = vec3f(-side.x * direction.z, -direction.y, f32(direction.x < 0.0));
  } else if (size.y == largest(size)) {
    place = vec3f(direction.x, side.y * direction.z, 2.0 + f32(direction.y < 0.0));
  }
  return vec3f(0.5 + 0.5 * place.xy / max(largest(size), 1e-30), place.z);
}
