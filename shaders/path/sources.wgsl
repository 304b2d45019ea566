// Draws points on lamps and directions in the sky, and gives the density with which it would. See prepare/sources.ts.

import package::common::environment::{surroundings, uvOf};
import package::common::geometry::instances;
import package::common::lights::{FAR_AWAY, lighting};
import package::common::material::materials;
import package::common::math::{PI, onCircle, unit};
import package::common::surface::triangleOf;
import package::common::view::{MAX_SECTIONS, view};
import package::common::warps::{aboutPole, frameAround, inTriangle};

/// Where each list starts in `tables`. The first has a number for each instance: its chance as a lamp, over its area.
struct Sources {
  lampSums: u32,
  /// Three numbers for each lamp: its instance, and the start and length of its triangles' sums. A sphere has none.
  lamps: u32,
  lampCount: u32,
  skyRows: u32,
  skyCells: u32,
  skyWidth: u32,
  skyShare: f32,
}

var<uniform> sources: Sources;
/// The bits of floats, or whole numbers. It is 2048 wide.
var tables: texture_2d<u32>;

fn wordOf(index: u32) -> u32 {
  return textureLoad(tables, vec2u(index & 2047u, index >> 11u), 0).x;
}

fn numberOf(index: u32) -> f32 {
  return bitcast<f32>(wordOf(index));
}

struct Pick {
  index: u32,
  chance: f32,
  /// Where `u` fell within the item, which is as good as a new number.
  rest: f32,
}

fn pick(sums: u32, count: u32, u: f32) -> Pick {
  var found = 0u;
  for (var step = (1u << firstLeadingBit(count)); step > 0u; step >>= 1u) {
    let probe = min(found + step, count - 1u);
    found = select(found, probe, numberOf(sums + probe) <= u);
  }
  let low = numberOf(sums + found);
  let chance = numberOf(sums + found + 1u) - low;
  return Pick(found, chance, clamp((u - low) / chance, 0x1p-24f, 1.0 - 0x1p-24f));
}

struct Source {
  toLight: vec3f,
  distance: f32,
  radiance: vec3f,
  /// By solid angle.
  density: f32,
  /// Between the lamp's normal and the ray.
  cosine: f32,
}

fn drawSource(origin: vec3f, choice: f32, u: vec2f) -> Source {
  @if(PANORAMA)
  if (choice < sources.skyShare) {
    return drawSky(u);
  }
  var source = Source();
  @if(LAMPS) { source = drawLamp(origin, min((choice - sources.skyShare) / (1.0 - sources.skyShare), 1.0 - 0x1p-24f), u); }
  return source;
}

fn drawSky(u: vec2f) -> Source {
  let width = sources.skyWidth;
  let row = pick(sources.skyRows, width >> 1u, u.y);
  let cell = pick(sources.skyCells + row.index * (width + 1u), width, u.x);
  let polar = onCircle((f32(row.index) + row.rest) / f32(width));
  let around = onCircle((f32(cell.index) + cell.rest) / f32(width) - 0.5 - lighting.panoramaTurn);
  let direction = vec3f(polar.y * around.y, polar.x, -polar.y * around.x);
  return Source(direction, FAR_AWAY, surroundings(direction), densityInSky(row.chance * cell.chance, polar.y), 1.0);
}

fn skyDensity(direction: vec3f) -> f32 {
  let size = vec2u(sources.skyWidth, sources.skyWidth >> 1u);
  let uv = uvOf(direction);
  let at = min(vec2u(vec2f(fract(uv.x), uv.y) * vec2f(size)), size - 1u);
  let row = sources.skyRows + at.y;
  let cell = sources.skyCells + at.y * (size.x + 1u) + at.x;
  return densityInSky((numberOf(row + 1u) - numberOf(row)) * (numberOf(cell + 1u) - numberOf(cell)), length(direction.xz));
}

fn densityInSky(chance: f32, sine: f32) -> f32 {
  let cellsPerRadian = f32(sources.skyWidth) / (2.0 * PI);
  return sources.skyShare * chance * cellsPerRadian * cellsPerRadian / max(sine, 1e-6);
}

fn drawLamp(origin: vec3f, choice: f32, u: vec2f) -> Source {
  let lamp = sources.lamps + 3u * pick(sources.lampSums, sources.lampCount, choice).index;
  let instance = wordOf(lamp);
  let triangles = wordOf(lamp + 2u);
  var point: vec3f;
  var outward: vec3f;
  @if(EXACT_SPHERE)
  if (triangles == 0u) {
    let toEye = instances[instance].toObject * vec4f(origin, 1.0);
    let local = frameAround(unit(toEye)) * aboutPole(u.x * capHeight(toEye), u.y);
    point = instances[instance].toWorld * vec4f(local, 1.0);
    outward = unit((local * instances[instance].toObject).xyz);
  }
  if (triangles > 0u) {
    let chosen = pick(wordOf(lamp + 1u), triangles, u.x);
    let triangle = triangleOf(instance, chosen.index);
    point = triangle.corner + triangle.edges * inTriangle(vec2f(chosen.rest, u.y)).yz;
    outward = unit(cross(triangle.edges[0], triangle.edges[1])) * instances[instance].handedness;
  }

  let toLight = unit(point - origin);
  let distance = dot(point - origin, toLight);
  let cosine = -dot(outward, toLight);
  let material = instances[instance].material;
  var shines = cosine > 0.0 || materials[material].values.backEmission != 0u;
  @if(SECTIONS)
  for (var i = 0u; i < MAX_SECTIONS; i++) {
    shines &= dot(view.sections[i], vec4f(point, 1.0)) >= 0.0;
  }
  let density = lampDensity(instance, triangles == 0u, origin, outward, distance, abs(cosine));
  return Source(toLight, distance, materials[material].values.emission * f32(shines), density, abs(cosine));
}

/// Of the part of the unit sphere that shows from a point, which is all of it from inside.
fn capHeight(toEye: vec3f) -> f32 {
  return select(2.0, 1.0 - 1.0 / max(length(toEye), 1.0), length(toEye) > 1.0);
}

/// Points are drawn evenly in the mesh's space, and its transform stretches them by how they face.
fn lampDensity(instance: u32, isSphere: bool, origin: vec3f, normal: vec3f, distance: f32, cosine: f32) -> f32 {
  let toObject = instances[instance].toObject;
  let toWorld = instances[instance].toWorld;
  let size = length(toObject[0]);
  let volume = abs(determinant(mat3x3f(toObject[0], toObject[1], toObject[2]) * (1.0 / size)));
  let shrinks = volume * length((normal * toWorld).xyz * size) * (distance * size) * (distance * size);
  var perArea = numberOf(instance) * (1.0 - sources.skyShare);
  @if(EXACT_SPHERE)
  if (isSphere) {
    perArea /= 2.0 * PI * max(capHeight(toObject * vec4f(origin, 1.0)), 1e-7);
  }
  return perArea * shrinks / max(cosine, 1e-7);
}
