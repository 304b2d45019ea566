// Links each blended fragment into its sample's list.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::lengthOf;
import package::raster::records::{Fragment, Glaze};
import package::raster::tiles::{BLENDED, layerOfPlace, markSeen, pixelOfPlace, sampleIndex};

var<storage> blended: array<Fragment>;
var<storage, read_write> glazes: array<Glaze>;
/// The heads of the lists, until the blend pass.
var<storage, read_write> veils: array<atomic<u32>>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let index = itemIndex(at);
  if (index >= lengthOf(BLENDED)) {
    return;
  }
  let place = blended[index].place;
  glazes[index].next = atomicExchange(&veils[sampleIndex(pixelOfPlace(place), layerOfPlace(place))], index + 1u);
  markSeen(pixelOfPlace(place));
}
