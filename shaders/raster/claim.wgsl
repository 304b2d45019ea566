// Each fragment that is still the nearest writes its key.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::lengthOf;
import package::raster::atomics::{KEY, NEARNESS, fragments, raise, visibility};
import package::raster::tiles::{FRAGMENTS, layerOfPlace, markSeen, pixelOfPlace, sampleIndex};

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= lengthOf(FRAGMENTS)) {
    return;
  }
  let fragment = fragments[itemIndex(at)];
  let pixel = pixelOfPlace(fragment.place);
  let sample = sampleIndex(pixel, layerOfPlace(fragment.place));
  if (atomicLoad(&visibility[sample][NEARNESS]) == fragment.nearness) {
    @if(!SHOW_COST) { raise(sample, KEY, fragment.key); }
    markSeen(pixel);
  }
}
