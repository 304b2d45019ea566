// Each invocation carries a little light from a patch to where it lands, and on by way of mirrors and glass.

import package::common::branches::{POLISH, branchesAt, unabsorbed};
import package::common::brdf::lobesOf;
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::math::{NONE, largest};
import package::common::random::FOR_CHOICES;
import package::common::solution::sideOf;
import package::common::surface::Surface;
import package::common::view::Ray;
import package::radiosity::arrival::{BY_LIGHTS, arrivalAt};
import package::radiosity::shots::{Shot, begin, diffuseRay, draw, liftOf, shots, stopOf, surfaceOn, volley};
import package::trace::stack::exhausted;

const QUANTA = 1024.0;
const MOST_BOUNCES = 8u;
/// Keeps the sums within 32 bits.
const HEAVIEST = 64.0;

/// Three for each side.
var<storage, read_write> landed: array<atomic<u32>>;

struct Photon {
  ray: Ray,
  weight: vec3f,
}

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let index = itemIndex(at);
  if (index >= volley.rayCount) {
    return;
  }
  let shot = shotOf(index);
  var photon = leaving(begin(shot, index - shot.start), shot.weight);
  var bounce = 1u;
  while (largest(photon.weight) > 0.0) {
    let hit = stopOf(photon.ray, bounce);
    if (hit.instance == NONE || exhausted) {
      break;
    }
    let surface = surfaceOn(photon.ray, hit);
    let weight = photon.weight * unabsorbed(surface, hit.t);
    let choices = draw(FOR_CHOICES, bounce);
    // Rounding up as often as the fraction says loses no light on average.
    let quanta = vec3u(weight * QUANTA + choices.y);
    let first = 3u * sideOf(surface);
    atomicAdd(&landed[first], quanta.r);
    atomicAdd(&landed[first + 1u], quanta.g);
    atomicAdd(&landed[first + 2u], quanta.b);
    photon.weight = vec3f(0.0);
    @if(BRANCHES) { photon = branched(surface, weight * f32(bounce < MOST_BOUNCES), choices.x, true); }
    bounce++;
  }
}

fn shotOf(ray: u32) -> Shot {
  var found = 0u;
  for (var step = (1u << firstLeadingBit(volley.shotCount)); step > 0u; step >>= 1u) {
    let probe = min(found + step, volley.shotCount - 1u);
    found = select(found, probe, shots[probe].start <= ray);
  }
  return shots[found];
}

fn leaving(surface: Surface, weight: vec3f) -> Photon {
  @if(BRANCHES)
  if (volley.arrival != NONE) {
    let arrival = arrivalAt(surface);
    var lit = surface;
    lit.toEye = arrival.toLight;
    lit.lobes = lobesOf(surface.material, dot(surface.normal, arrival.toLight));
    // The lights already shine straight through glass.
    return branched(lit, min(weight * arrival.light, vec3f(HEAVIEST)), draw(FOR_CHOICES, 0u).y, volley.arrival != BY_LIGHTS);
  }
  return Photon(diffuseRay(surface), weight);
}

/// Takes one branch or none, each as often as it carries light. Weights that add up to more than 1 make no light.
fn branched(surface: Surface, weight: vec3f, choice: f32, crosses: bool) -> Photon {
  let branches = branchesAt(surface, POLISH);
  let shares = vec2f(largest(branches.reflected.weight), largest(branches.refracted.weight) * f32(crosses));
  let chances = shares / max(shares.x + shares.y, 1.0);
  let lift = liftOf(surface);
  if (choice < chances.x) {
    return Photon(Ray(surface.position + lift, branches.reflected.direction), weight * branches.reflected.weight / shares.x);
  }
  if (choice < chances.x + chances.y) {
    return Photon(Ray(surface.position - lift, branches.refracted.direction), weight * branches.refracted.weight / shares.y);
  }
  return Photon();
}
