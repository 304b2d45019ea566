// Adds one sample to each pixel of a chunk of tiles.

import constants::STEP_BUDGET;
import package::common::film::film;
import package::common::math::NONE;
import package::common::samples::{sampleOffset, samples};
import package::common::show::shownValue;
import package::common::view::{filmIndex, inBand};
import package::trace::leave::{firstRay, queryOf, surfaceOf};
import package::trace::paths::{TILE, addToTally, chunk, paths, pixelOf, rays, tally};
import package::trace::rows::steps;
import package::trace::stack::{exhausted, nodesVisited, primitivesTested};
import package::trace::traverse::closestHit;
import package::trace::whitted::{current, follow};

@compute @workgroup_size(TILE * TILE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let pixel = pixelOf(chunk.firstTile + group.x, lane);
  if (!inBand(pixel)) {
    return;
  }
  @if(SELECTIVE)
  if (film[filmIndex(pixel)].a < 0.0) {
    return;
  }
  current.pixel = pixel;
  current.slot = group.x * TILE * TILE + lane;
  current.path = firstRay(pixel, vec2f(sampleOffset(pixel, 0u)), samples.first);
  @if(RESUMABLE)
  if (chunk.resuming != 0u) {
    current.path = paths[current.slot];
    if (current.path.bounce == NONE) {
      return;
    }
  }

  traceSample();

  var coverage = current.coverage;
  // A ray that misses has a cost too.
  @if(SHOW_COST) { coverage = f32(!exhausted); }
  film[filmIndex(pixel)] += vec4f(current.radiance, coverage) * samples.weight;
  @if(RESUMABLE) { paths[current.slot] = current.path; }
  if (current.path.bounce != NONE) {
    atomicAdd(&tally.suspended, 1u);
    @if(RESUMABLE) { atomicAdd(&tally.stalled, u32(!current.advanced)); }
  }
  rays.eye = u32(chunk.resuming == 0u);
  @if(STATS) { addToTally(pixel, nodesVisited, primitivesTested); }
}

@if(SHOW_COLOR)
fn traceSample() {
  @if(!BOUNCES && !VEILED) { follow(); }
  @if(BOUNCES || VEILED)
  loop {
    follow();
    steps++;
    continuing {
      break if exhausted | (current.path.bounce == NONE) | (steps > u32(STEP_BUDGET));
    }
  }
}

@if(!SHOW_COLOR)
fn traceSample() {
  let query = queryOf(current.path, current.pixel);
  let hit = closestHit(query);
  if (exhausted) {
    return;
  }
  current.path.bounce = NONE;
  @if(SHOW_COST) { current.radiance = vec3f(f32(nodesVisited + primitivesTested)); }
  if (hit.instance != NONE) {
    current.coverage = 1.0;
    rays.eyeHits = 1u;
    @if(SHOW_DEPTH) { current.radiance = vec3f(hit.t); }
    @if(!SHOW_DEPTH && !SHOW_COST) { current.radiance = shownValue(surfaceOf(current.path, hit), hit.t); }
  }
}
