// The rays of a sample's tree that are still to be traced. The host is gpu/trace/trace.ts.

import package::common::view::view;

struct PathRay {
  origin: vec3f,
  /// 0 for the eye ray, and NONE when the tree is done.
  bounce: u32,
  direction: vec3f,
  /// The lights before this one have been added for the ray's hit.
  nextLight: u32,
  /// How much of what the ray sees reaches the eye.
  weight: vec3f,
  /// How many rays wait for this one's subtree.
  waiting: u32,
  /// The blended surface that the ray has come through, which its next hit must follow. NONE in x if there is none.
  passed: vec2u,
  passedAt: f32,
  /// From the eye to the origin, for the ray's footprint.
  travelled: f32,
  /// The greatest roughness that has spread the path.
  blur: f32,
}

/// The tiles of one dispatch.
struct Chunk {
  firstTile: u32,
  tiles: u32,
  columns: u32,
  rows: u32,
  /// Rows of tiles are taken this far apart, so that each chunk costs about the same.
  rowStep: u32,
  bounces: u32,
  /// The chunk ran before, and some of its invocations were suspended.
  resuming: u32,
  /// See `polishOf`.
  polish: f32,
  /// Each sample takes one in this many patches, a power of two.
  patchStride: u32,
  /// For the path tracer.
  sampleCount: u32,
  brightest: f32,
}

struct Tally {
  /// Invocations that ran out of steps.
  suspended: atomic<u32>,
  /// Those of them that got nothing done.
  stalled: atomic<u32>,
  eye: atomic<u32>,
  eyeHits: atomic<u32>,
  reflection: atomic<u32>,
  refraction: atomic<u32>,
  shadow: atomic<u32>,
  nodes: atomic<u32>,
  primitives: atomic<u32>,
}

const TILE = 8u;

var<uniform> chunk: Chunk;
var<storage, read_write> tally: Tally;
/// For each invocation, level 0 holds the ray at which it was suspended, and the higher levels those that wait.
var<storage, read_write> paths: array<PathRay>;

fn pathIndex(slot: u32, level: u32) -> u32 {
  return level * chunk.tiles * TILE * TILE + slot;
}

/// Lanes fill a tile in Z order, so that those which run together have like rays.
fn pixelOf(tile: u32, lane: u32) -> vec2u {
  let turn = tile / chunk.columns;
  let corner = TILE * vec2u(tile - turn * chunk.columns, (turn * chunk.rowStep) % chunk.rows);
  let bits = vec2u(lane, lane >> 1u);
  let within = (bits & vec2u(1u)) | ((bits >> vec2u(1u)) & vec2u(2u)) | ((bits >> vec2u(2u)) & vec2u(4u));
  return corner + within + vec2u(0u, view.bandTop);
}

struct RayCounts {
  eye: u32,
  eyeHits: u32,
  reflection: u32,
  refraction: u32,
  shadow: u32,
}

var<private> rays: RayCounts;

fn addToTally(pixel: vec2u, nodes: u32, primitives: u32) {
  if (pixel.y - view.keptTop < view.keptHeight) {
    atomicAdd(&tally.eye, rays.eye);
    @if(STATS) {
      atomicAdd(&tally.eyeHits, rays.eyeHits);
      atomicAdd(&tally.reflection, rays.reflection);
      atomicAdd(&tally.refraction, rays.refraction);
      atomicAdd(&tally.shadow, rays.shadow);
      atomicAdd(&tally.nodes, nodes);
      atomicAdd(&tally.primitives, primitives);
    }
  }
}
