// The rays of a sample's tree that are still to be traced. The host is gpu/trace/trace.ts.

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
}

const TILE = 8u;

var<uniform> chunk: Chunk;
var<storage, read_write> tally: Tally;
/// For each invocation, level 0 holds the ray at which it was suspended, and the higher levels those that wait.
var<storage, read_write> paths: array<PathRay>;

fn pathIndex(slot: u32, level: u32) -> u32 {
  return level * chunk.tiles * TILE * TILE + slot;
}
