// Adds one sample to each pixel of a chunk of tiles.

import constants::STEP_BUDGET;
import package::common::film::film;
import package::common::math::NONE;
import package::common::samples::{sampleOffset, samples};
import package::common::show::shownValue;
import package::common::view::{eyeRay, filmIndex, inBand, view};
import package::trace::leave::surfaceOf;
import package::trace::paths::{PathRay, TILE, chunk, paths, tally};
import package::trace::traverse::{closestHit, exhausted, steps};
import package::trace::whitted::{current, follow, queryOf};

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
  let ray = eyeRay(pixel, vec2f(sampleOffset(pixel, 0u)));
  current.pixel = pixel;
  current.slot = group.x * TILE * TILE + lane;
  current.path = PathRay(ray.origin, 0u, ray.direction, 0u, vec3f(1.0), 0u, vec2u(NONE), 0.0, 0.0);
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
  @if(STATS)
  if (pixel.y - view.keptTop < view.keptHeight) {
    atomicAdd(&tally.eye, u32(chunk.resuming == 0u));
    atomicAdd(&tally.eyeHits, current.eyeHits);
    atomicAdd(&tally.reflection, current.reflections);
    atomicAdd(&tally.refraction, current.refractions);
    atomicAdd(&tally.shadow, current.shadows);
  }
}

/// Lanes fill a tile in Z order, so that those which run together have like rays.
fn pixelOf(tile: u32, lane: u32) -> vec2u {
  let turn = tile / chunk.columns;
  let corner = TILE * vec2u(tile - turn * chunk.columns, (turn * chunk.rowStep) % chunk.rows);
  let bits = vec2u(lane, lane >> 1u);
  let within = (bits & vec2u(1u)) | ((bits >> vec2u(1u)) & vec2u(2u)) | ((bits >> vec2u(2u)) & vec2u(4u));
  return corner + within + vec2u(0u, view.bandTop);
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
  @if(SHOW_COST) { current.radiance = vec3f(f32(steps)); }
  if (hit.instance != NONE) {
    current.coverage = 1.0;
    current.eyeHits = 1u;
    @if(SHOW_DEPTH) { current.radiance = vec3f(hit.t); }
    @if(!SHOW_DEPTH && !SHOW_COST) { current.radiance = shownValue(surfaceOf(current.path, hit), hit.t); }
  }
}
