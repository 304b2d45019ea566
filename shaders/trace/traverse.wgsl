// Finds what a ray hits, through the tree of instances and then each mesh's. The layout is in geometry/bvh.ts.
// Nodes and leaves have loops of their own, so that neighbouring rays do the same kind of work at the same time.

import constants::STEP_BUDGET;
import package::common::geometry::{instances, vertices};
import package::common::math::NONE;
import package::common::samples::maskKeeps;
import package::common::view::{MAX_SECTIONS, Ray, view};
import package::trace::hits::{Hit, Query, absorbed, counts, seesBacksOf, unblocked};
import package::trace::intersect::{BoxRay, boxRayOf, boxSpans, crossTriangle, shearOf};
import package::trace::rows::{bvh, steps};
import package::trace::shapes::walkExact;
import package::trace::stack::{END, exhausted, height, nodesVisited, pop, primitivesTested, push};

const LEAF = 0x80000000u;
const LAST = 0x80000000u;

var<uniform> instanceRoot: u32;

/// Ties go to the lower instance, then the lower triangle.
fn closestHit(query: Query) -> Hit {
  return walkInstances(sectioned(query), false);
}

/// The share of light that gets along the whole ray.
fn transmittance(query: Query) -> vec3f {
  unblocked = vec3f(1.0);
  absorbed = vec3f(0.0);
  let blocked = walkInstances(sectioned(query), true).instance != NONE;
  @if(VOLUMES) { unblocked *= exp(-clamp(absorbed, vec3f(0.0), vec3f(80.0))); }
  return select(unblocked, vec3f(0.0), blocked);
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
  walkInstance(query, 0u, bvh[0].xyz, anyWillDo, &hit);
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
      walkInstance(query, record.w & ~LAST, record.xyz, anyWillDo, &hit);
      link = select(pop(), END, exhausted | (anyWillDo & (hit.instance != NONE)));
    }
    continuing {
      break if (link == END) | (steps > u32(STEP_BUDGET));
    }
  }
  exhausted |= link != END;
  return hit;
}

/// `place` is the mesh's first row, its root, and whether it is a true surface. The ray keeps its parameter in its space.
fn walkInstance(query: Query, instance: u32, place: vec3u, anyWillDo: bool, hit: ptr<function, Hit>) {
  @if(MASKS)
  if (!maskKeeps(instances[instance].mask, query.pixel, 0u)) {
    return;
  }
  let toObject = instances[instance].toObject;
  let ray = Ray(toObject * vec4f(query.ray.origin, 1.0), toObject * vec4f(query.ray.direction, 0.0));
  @if(EXACT)
  if (place.z != 0u) {
    walkExact(query, ray, instance, place.x, anyWillDo, hit);
    return;
  }
  @if(FACETS) { walkMesh(query, ray, instance, place.xy, anyWillDo, hit); }
}

fn walkMesh(query: Query, ray: Ray, instance: u32, tree: vec2u, anyWillDo: bool, hit: ptr<function, Hit>) {
  let seesBacks = seesBacksOf(query, instance);
  let firstVertex = instances[instance].firstVertex;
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
        var counted = crossing.inside & (crossing.front | seesBacks);
        @if(BLENDS || GLASS) { counted &= crossing.owned | ((instances[instance].blends | instances[instance].tints) == 0u); }
        @if(CUTS || BLENDS || GLASS) { counted = counted && counts(found, crossing.front, query, anyWillDo, *hit); }
        @if(!(CUTS || BLENDS || GLASS)) { counted &= counts(found, crossing.front, query, anyWillDo, *hit); }
        if (counted) {
          *hit = found;
        }
        @if(STATS || SHOW_COST) { primitivesTested++; }
        link++;
        if (record.w >= LAST) {
          link = pop();
        }
        link = select(link, END, anyWillDo & counted);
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
      @if(STATS || SHOW_COST) { nodesVisited++; }
      continuing {
        break if (link >= LEAF) | (steps > u32(STEP_BUDGET));
      }
    }
  }
  return link;
}

fn isLeaf(link: u32) -> bool {
  return link - LEAF < END - LEAF;
}
