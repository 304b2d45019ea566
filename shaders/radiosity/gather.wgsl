// A workgroup sums the light that comes straight to one side of a patch.

import package::radiosity::arrival::arrivalAt;
import package::radiosity::shots::{begin, shots};

const RAYS_PER_GATHER = 64u;

var<storage, read_write> gathered: array<vec4f>;
var<workgroup> lights: array<vec3f, RAYS_PER_GATHER>;

@compute @workgroup_size(RAYS_PER_GATHER)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let shot = shots[group.x];
  lights[lane] = arrivalAt(begin(shot, lane)).light;
  workgroupBarrier();
  if (lane == 0u) {
    var sum = vec3f(0.0);
    for (var i = 0u; i < RAYS_PER_GATHER; i++) {
      sum += lights[i];
    }
    gathered[group.x] = vec4f(shot.weight * sum, 0.0);
  }
}
