// Pass 3. Each fragment that is still the nearest writes its key.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::lengthOf;
import package::raster::records::{Fragment, SharedVisible};
import package::raster::tiles::{FRAGMENTS, markSeen, sampleIndex, unpackPixel};

var<storage> fragments: array<Fragment>;
var<storage, read_write> visibility: array<SharedVisible>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= lengthOf(FRAGMENTS)) {
    return;
  }
  let fragment = fragments[itemIndex(at)];
  let pixel = unpackPixel(fragment.place & 0x3fffffffu);
  let visible = &visibility[sampleIndex(pixel, fragment.place >> 30u)];
  if (atomicLoad(&(*visible).nearness) == fragment.nearness) {
    @if(!SHOW_COST) { atomicMax(&(*visible).key, fragment.key); }
    markSeen(pixel);
  }
}
