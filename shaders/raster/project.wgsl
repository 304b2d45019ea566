// Transforms each vertex once, so that all the triangles around it agree on where it is.

import constants::{CLUSTER, RUN};
import package::common::geometry::{readBody, vertices};
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::view::view;
import package::raster::batch::{batch, findDraw};
import package::raster::records::{OFF_GRID, Projected};
import package::raster::screen::{divide, planesOutside, snap};

var<storage, read_write> projected: array<Projected>;
var<storage> shownDraws: array<u32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  var slot = itemIndex(at) * RUN;
  if (slot >= batch.slots) {
    return;
  }
  let draw = findDraw(slot, true);
  let end = min(slot + RUN, draw.firstSlot + draw.slots);
  if (slot >= end || shownDraws[draw.firstSlot / CLUSTER] == 0u) {
    return;
  }
  let body = readBody(draw.instance);
  loop {
    let position = vertices[body.firstVertex + slot - draw.firstSlot].position;
    let clip = view.toClip * vec4f(body.toWorld * vec4f(position, 1.0), 1.0);
    let screen = divide(clip);
    let outside = planesOutside(clip);
    projected[slot] = Projected(screen.xy, select(vec2i(OFF_GRID), snap(screen.xy), outside == 0u), screen.z, outside);
    continuing {
      slot++;
      break if slot >= end;
    }
  }
}
