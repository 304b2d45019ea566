// Adds a run of samples to each pixel of a chunk of tiles. When an invocation's path ends, it starts its pixel's next
// one at once, so no lane waits for a neighbour's bounces. It saves its place after a few steps, to keep submits short.

import constants::{SEGMENTS_PER_DISPATCH, STEP_BUDGET};
import package::common::film::film;
import package::common::math::NONE;
import package::common::random::{FOR_PIXEL, sobolPair};
import package::common::samples::{pathSample, sampleOffset, samples};
import package::common::view::{SUBPIXELS, filmIndex, inBand};
import package::path::walk::{Walk, extend, walk};
import package::trace::leave::firstRay;
import package::trace::paths::{TILE, addToTally, chunk, pixelOf, rays, tally};
import package::trace::rows::steps;
import package::trace::stack::{exhausted, nodesVisited, primitivesTested};

var<storage, read_write> walks: array<Walk>;

@compute @workgroup_size(TILE * TILE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let pixel = pixelOf(chunk.firstTile + group.x, lane);
  if (!inBand(pixel) || film[filmIndex(pixel)].a < 0.0) {
    return;
  }
  let slot = group.x * TILE * TILE + lane;
  walk.ray.bounce = NONE;
  if (chunk.resuming != 0u) {
    walk = walks[slot];
    if (isDone()) {
      return;
    }
  }

  var segments = 0u;
  loop {
    if (walk.ray.bounce == NONE) {
      begin(pixel);
    }
    pathSample = samples.first + walk.sample - 1u;
    extend(pixel);
    continuing {
      segments += u32(!exhausted);
      break if exhausted || isDone() || segments == SEGMENTS_PER_DISPATCH || 2u * steps > STEP_BUDGET;
    }
  }

  walks[slot] = walk;
  if (isDone()) {
    film[filmIndex(pixel)] = walk.sum * samples.weight;
  } else {
    atomicAdd(&tally.suspended, 1u);
    atomicAdd(&tally.stalled, u32(segments == 0u));
  }
  addToTally(pixel, nodesVisited, primitivesTested);
}

fn isDone() -> bool {
  return walk.ray.bounce == NONE && walk.sample == chunk.sampleCount;
}

fn begin(pixel: vec2u) {
  let index = samples.first + walk.sample;
  @if(FOLLOWS_SAMPLER) let offset = vec2f(sampleOffset(pixel, 0u));
  @if(!FOLLOWS_SAMPLER) let offset = (sobolPair(pixel, index, FOR_PIXEL) - 0.5) * SUBPIXELS;
  walk.ray = firstRay(pixel, offset, index);
  walk.density = 0.0;
  walk.sample++;
  rays.eye++;
}
