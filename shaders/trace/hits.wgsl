// What a ray asks of the scene, and what it finds.

import package::common::geometry::instances;
import package::common::lookup::Spot;
import package::common::maps::{keepsPoint, materialAt, opacityAt};
import package::common::material::materials;
import package::common::math::largest;
import package::common::surface::{Triangle, spotOf, triangleOf};
import package::common::view::Ray;
import package::trace::rows::steps;
import package::trace::tangent::tangentTriangle;

struct Query {
  ray: Ray,
  near: f32,
  far: f32,
  /// Passes through the backs of single-sided materials.
  culls: bool,
  /// As a shadow ray, it passes through glass.
  tints: bool,
  /// Chooses the cell of translucency masks.
  pixel: vec2u,
  /// Only what follows this hit counts.
  passed: Hit,
}

struct Hit {
  /// NONE for a miss.
  instance: u32,
  /// On a true surface, see `exactPart`.
  triangle: u32,
  t: f32,
  /// Barycentric, times any factor. On a true surface, the point in the primitive's space.
  weights: vec3f,
}

const EXACT_PART = 0x80000000u;

fn exactPart(row: u32, face: u32, reversed: bool) -> u32 {
  return EXACT_PART | (row << 4u) | (face << 1u) | u32(reversed);
}

fn precedes(a: Hit, b: Hit) -> bool {
  let lower = (a.instance < b.instance) | ((a.instance == b.instance) & (a.triangle < b.triangle));
  return (a.t < b.t) | ((a.t == b.t) & lower);
}

fn triangleAt(hit: Hit) -> Triangle {
  @if(EXACT)
  if (hit.triangle >= EXACT_PART) {
    let part = hit.triangle - EXACT_PART;
    return tangentTriangle(hit.instance, part >> 4u, (part >> 1u) & 7u, (part & 1u) != 0u, hit.weights);
  }
  return triangleOf(hit.instance, hit.triangle);
}

fn weightsOf(hit: Hit) -> vec3f {
  @if(EXACT)
  if (hit.triangle >= EXACT_PART) {
    return vec3f(1.0, 0.0, 0.0);
  }
  return hit.weights / (hit.weights.x + hit.weights.y + hit.weights.z);
}

/// The light that the surfaces met so far by a shadow ray let through, and how much their insides absorb, as a logarithm.
var<private> unblocked: vec3f;
var<private> absorbed: vec3f;

/// A ray goes through the holes of a cut surface. A shadow ray also goes through blends and glass, dimmed.
fn stopsRay(hit: Hit, front: bool, query: Query, isShadow: bool) -> bool {
  let blends = isShadow && instances[hit.instance].blends != 0u;
  let tints = isShadow && query.tints && instances[hit.instance].tints != 0u;
  let cut = instances[hit.instance].cut != 0u;
  if (!(blends || tints || cut)) {
    return true;
  }
  var spot = Spot();
  spot.instance = hit.instance;
  @if(MAPS || VERTEX_COLORS) {
    spot = spotOf(triangleAt(hit), weightsOf(hit), mat2x2f());
    steps += materials[instances[hit.instance].material].turns;
  }
  @if(CUTS)
  if (cut && !keepsPoint(spot, query.pixel, 0u)) {
    return false;
  }
  var through = vec3f(0.0);
  @if(GLASS)
  if (tints) {
    let material = materialAt(spot);
    let facing = (material.ior - 1.0) / (material.ior + 1.0);
    let clear = material.color * (1.0 - largest(material.mirror)) * (1.0 - material.metallic) * (1.0 - facing * facing);
    through = material.transmission * select(clear, vec3f(1.0), material.constantWeights != 0u);
    // Faces are met in any order, and each way out is paired with a way in or with the ray's start.
    @if(VOLUMES) { absorbed += material.absorption * select(hit.t, -hit.t, front); }
  }
  @if(BLENDS)
  if (blends) {
    through = mix(vec3f(1.0), through, saturate(opacityAt(spot)));
  }
  unblocked *= through;
  return all(unblocked == vec3f(0.0)) || !isShadow;
}

fn seesBacksOf(query: Query, instance: u32) -> bool {
  @if(SINGLE_SIDED) { return !query.culls | (instances[instance].doubleSided != 0u); }
  @if(!SINGLE_SIDED) { return true; }
}

/// Whether a crossing on a side that shows takes the place of the best so far.
fn counts(found: Hit, front: bool, query: Query, anyWillDo: bool, best: Hit) -> bool {
  var counted = (found.t > query.near) & precedes(found, best);
  @if(VEILED) { counted &= anyWillDo | precedes(query.passed, found); }
  @if(CUTS || BLENDS || GLASS) { counted = counted && stopsRay(found, front, query, anyWillDo); }
  return counted;
}
