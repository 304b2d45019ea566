// Each blended fragment finds the one just behind it. That sorts every sample's list, with no array.

import constants::MOST_GLAZES;
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::{append, lengthOf};
import package::raster::records::{Fragment, Glaze, Visible, isNearer};
import package::raster::tiles::{BLENDED, UNFINISHED_SAMPLES, layerOfPlace, pixelOfPlace, sampleIndex};

var<storage> blended: array<Fragment>;
var<storage, read_write> glazes: array<Glaze>;
var<storage> veils: array<u32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let index = itemIndex(at);
  if (index >= lengthOf(BLENDED)) {
    return;
  }
  let place = blended[index].place;
  let own = glazes[index].depth;
  var best = Visible(0u, 0u);
  var behind = 0u;
  var next = veils[sampleIndex(pixelOfPlace(place), layerOfPlace(place))];
  for (var walked = 0u; next != 0u && walked < MOST_GLAZES; walked++) {
    let depth = glazes[next - 1u].depth;
    if (isNearer(own, depth) && isNearer(depth, best)) {
      best = depth;
      behind = next;
    }
    next = glazes[next - 1u].next;
  }
  if (next != 0u) {
    append(UNFINISHED_SAMPLES, 1u);
  }
  glazes[index].behind = behind;
}
