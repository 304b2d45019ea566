// Stores how far each of a list of rays goes, by the tracer's own walk.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::math::NONE;
import package::common::view::Ray;
import package::trace::hits::Query;
import package::trace::stack::{exhausted, nodesVisited, primitivesTested};
import package::trace::traverse::closestHit;

/// An origin and then a direction for each ray.
var<storage> givenRays: array<vec4f>;
var<storage, read_write> distances: array<f32>;
@if(STATS) var<storage, read_write> work: array<atomic<u32>, 2>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let index = itemIndex(at);
  var query: Query;
  query.ray = Ray(givenRays[2u * index].xyz, givenRays[2u * index + 1u].xyz);
  query.far = 1e30;
  query.passed.instance = NONE;
  let hit = closestHit(query);
  // A walk that was cut short fails the check.
  distances[index] = select(select(hit.t, 0.0, hit.instance == NONE), -1.0, exhausted);
  @if(STATS) {
    atomicAdd(&work[0], nodesVisited);
    atomicAdd(&work[1], primitivesTested);
  }
}
