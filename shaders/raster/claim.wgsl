// Pass 3. Each fragment that is still the nearest writes its key.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::lengthOf;
import package::raster::atomics::{KEY, NEARNESS, raise, visibility};
import package::raster::records::Fragment;
import package::raster::tiles::{FRAGMENTS, markSeen, sampleIndex, unpackPixel};

var<storage> fragments: array<Fragment>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= lengthOf(FRAGMENTS)) {
    return;
  }
  let fragment = fragments[itemIndex(at)];
  let pixel = unpackPixel(fragment.place & 0x3fffffffu);
  let sample = sampleIndex(pixel, fragment.place >> 30u);
  if (atomicLoad(&visibility[sample][NEARNESS]) == fragment.nearness) {
    @if(!SHOW_COST) { raise(sample, KEY, fragment.key); }
    markSeen(pixel);
  }
}
