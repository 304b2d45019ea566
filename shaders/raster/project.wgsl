// Transforms each vertex once, so that all the triangles around it agree on where it is.

import package::common::geometry::{instances, vertices};
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::view::view;
import package::raster::batch::{batch, findDraw};
import package::raster::records::Projected;
import package::raster::screen::{divide, planesOutside};

var<storage, read_write> projected: array<Projected>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let slot = itemIndex(at);
  if (slot >= batch.slots) {
    return;
  }
  let draw = findDraw(slot, true);
  let position = vertices[instances[draw.instance].firstVertex + slot - draw.firstSlot].position;
  let clip = view.toClip * vec4f(instances[draw.instance].toWorld * vec4f(position, 1.0), 1.0);
  let screen = divide(clip);
  projected[slot] = Projected(screen.xy, screen.z, planesOutside(clip));
}
