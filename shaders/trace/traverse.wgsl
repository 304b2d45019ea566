// Finds what a ray hits, through the tree of instances and then each mesh's. The layout is in geometry/bvh.ts.
// Nodes and leaves have loops of their own, so that neighbouring rays do the same kind of work at the same time.

import constants::{STACK_SIZE, STEP_BUDGET};
import package::common::geometry::{instances, vertices};
import package::common::maps::{keepsPoint, opacityAt};
import package::common::math::NONE;
import package::common::samples::maskKeeps;
import package::common::view::{MAX_SECTIONS, Ray, view};
import package::trace::intersect::{BoxRay, boxRayOf, boxSpans, crossTriangle, shearOf};

const LEAF = 0x80000000u;
const LAST = 0x80000000u;
const END = 0xffffffffu;
/// The loop turns of reading a full-size picture, which count against the step budget.
@if(!SOLIDS && !FILTER_SUMMED_AREA) const STEPS_PER_MAP = 2u;
@if(SOLIDS || FILTER_SUMMED_AREA) const STEPS_PER_MAP = 75u;

/// The tree of instances, whose records hold the first row and the root of a mesh's tree; then the meshes' trees.
var<storage> bvh: array<vec4u>;

var<uniform> instanceRoot: u32;

var<private> stack: array<u32, STACK_SIZE>;
var<private> height: u32;

/// Nodes and primitives that this invocation has tested. Drivers cut off a shader that loops too long.
var<private> steps: u32;
/// A walk stopped before its end, so its answer must not be used.
var<private> exhausted: bool;
/// The light that the blended surfaces met so far let through.
var<private> unblocked: f32;

struct Query {
  ray: Ray,
  near: f32,
  far: f32,
  /// Passes through the backs of single-sided materials.
  culls: bool,
  /// Chooses the cell of translucency masks.
  pixel: vec2u,
  /// Only what follows this hit counts.
  passed: Hit,
}

struct Hit {
  /// NONE for a miss.
  instance: u32,
  triangle: u32,
  t: f32,
  /// Barycentric, times any factor.
  weights: vec3f,
}

/// Ties go to the lower instance, then the lower triangle.
fn closestHit(query: Query) -> Hit {
  return walkInstances(sectioned(query), false);
}

/// The share of light that gets along the whole ray.
fn transmittance(query: Query) -> f32 {
  unblocked = 1.0;
  let blocked = walkInstances(sectioned(query), true).instance != NONE;
  return select(unblocked, 0.0, blocked);
}

/// What the sections leave is convex, so they only shorten a ray.
fn sectioned(whole: Query) -> Query {
  var query = whole;
  @if(SECTIONS)
  for (var i = 0u; i < MAX_SECTIONS; i++) {
    let above = dot(view.sections[i], vec4f(query.ray.origin, 1.0));
    let slope = dot(view.sections[i].xyz, query.ray.direction);
    if (abs(slope) < 1e-12) {
      query.far = select(query.far, -1.0, above < 0.0);
    } else if (slope > 0.0) {
      query.near = max(query.near, -above / slope);
    } else {
      query.far = min(query.far, -above / slope);
    }
    steps++;
  }
  return query;
}

@if(ONE_INSTANCE)
fn walkInstances(query: Query, anyWillDo: bool) -> Hit {
  var hit = Hit(NONE, NONE, query.far, vec3f(1.0));
  height = 0u;
  walkMesh(query, 0u, bvh[0].xy, anyWillDo, &hit);
  return hit;
}

@if(!ONE_INSTANCE)
fn walkInstances(query: Query, anyWillDo: bool) -> Hit {
  var hit = Hit(NONE, NONE, query.far, vec3f(1.0));
  let boxRay = boxRayOf(query.ray);
  height = 0u;
  push(END);
  var link = instanceRoot;
  loop {
    link = descend(boxRay, 0u, link, query.near, hit.t);
    if (isLeaf(link)) {
      let record = bvh[link - LEAF];
      steps++;
      walkMesh(query, record.w & ~LAST, record.xy, anyWillDo, &hit);
      link = select(pop(), END, exhausted | (anyWillDo & (hit.instance != NONE)));
    }
    continuing {
      break if (link == END) | (steps > u32(STEP_BUDGET));
    }
  }
  exhausted |= link != END;
  return hit;
}

/// `tree` is the mesh's first row and its root. The ray keeps its parameter in the mesh's space.
fn walkMesh(query: Query, instance: u32, tree: vec2u, anyWillDo: bool, hit: ptr<function, Hit>) {
  @if(MASKS)
  if (!maskKeeps(instances[instance].mask, query.pixel, 0u)) {
    return;
  }
  var seesBacks = true;
  @if(SINGLE_SIDED) { seesBacks = !query.culls | (instances[instance].doubleSided != 0u); }
  let toObject = instances[instance].toObject;
  let firstVertex = instances[instance].firstVertex;
  let ray = Ray(toObject * vec4f(query.ray.origin, 1.0), toObject * vec4f(query.ray.direction, 0.0));
  let boxRay = boxRayOf(ray);
  let shear = shearOf(ray.direction);

  push(END);
  var link = tree.y;
  loop {
    link = descend(boxRay, tree.x, link, query.near, (*hit).t);
    if (isLeaf(link)) {
      loop {
        let record = bvh[tree.x + link - LEAF];
        let at = firstVertex + record.xyz;
        let crossing = crossTriangle(ray, shear, vertices[at.x].position, vertices[at.y].position, vertices[at.z].position);
        let found = Hit(instance, record.w & ~LAST, crossing.t, crossing.weights);
        var counts = crossing.inside & (crossing.front | seesBacks) & (found.t > query.near) & precedes(found, *hit);
        @if(VEILED) { counts &= anyWillDo | precedes(query.passed, found); }
        @if(BLENDS) { counts &= crossing.owned | (instances[instance].blends == 0u); }
        @if(CUTS || BLENDS) { counts = counts && stopsRay(found, record.xyz, query.pixel, anyWillDo); }
        if (counts) {
          *hit = found;
        }
        link++;
        if (record.w >= LAST) {
          link = pop();
        }
        link = select(link, END, anyWillDo & counts);
        steps++;
        continuing {
          break if !isLeaf(link);
        }
      }
    }
    continuing {
      break if (link == END) | (steps > u32(STEP_BUDGET));
    }
  }
  exhausted |= link != END;
}

/// A ray goes through the holes of a cut surface. A shadow ray also goes through a blended one, dimmed.
fn stopsRay(hit: Hit, indices: vec3u, pixel: vec2u, isShadow: bool) -> bool {
  let weights = hit.weights / (hit.weights.x + hit.weights.y + hit.weights.z);
  var stops = true;
  @if(CUTS)
  if (instances[hit.instance].cut != 0u) {
    stops = keepsPoint(hit.instance, indices, weights, pixel, 0u);
    steps += STEPS_PER_MAP;
  }
  @if(BLENDS)
  if (isShadow && instances[hit.instance].blends != 0u) {
    unblocked *= saturate(1.0 - opacityAt(hit.instance, indices, weights));
    stops = unblocked == 0.0;
    steps += STEPS_PER_MAP;
  }
  return stops;
}

/// Goes down to the next leaf that the ray may hit, nearer child first, and leaves the farther ones on the stack.
fn descend(ray: BoxRay, firstRow: u32, start: u32, near: f32, far: f32) -> u32 {
  var link = start;
  if (link < LEAF) {
    loop {
      let row = firstRow + link;
      let spans = boxSpans(ray, bitcast<vec4f>(bvh[row]), bitcast<vec4f>(bvh[row + 1u]), bitcast<vec4f>(bvh[row + 2u]), near, far);
      let links = vec2u(bvh[row + 3u].x, bvh[row + 3u].y);
      let met = spans.xy <= spans.zw;
      let secondFirst = met.y & (!met.x | (spans.y < spans.x));
      link = select(links.x, links.y, secondFirst);
      if (all(met)) {
        push(select(links.y, links.x, secondFirst));
      }
      if (!any(met)) {
        link = pop();
      }
      steps++;
      continuing {
        break if (link >= LEAF) | (steps > u32(STEP_BUDGET));
      }
    }
  }
  return link;
}

fn precedes(a: Hit, b: Hit) -> bool {
  let lower = (a.instance < b.instance) | ((a.instance == b.instance) & (a.triangle < b.triangle));
  return (a.t < b.t) | ((a.t == b.t) & lower);
}

fn isLeaf(link: u32) -> bool {
  return link - LEAF < END - LEAF;
}

fn push(link: u32) {
  stack[height] = link;
  height++;
}

fn pop() -> u32 {
  height--;
  return stack[height];
}
