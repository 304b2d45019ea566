// Turns each list's length into the size of the dispatch that works through it.

import package::common::grid::MAX_GROUPS;
import package::common::lists::{MAX_LISTS, lengthOf, lists};

var<storage, read_write> dispatchSizes: array<vec4u, MAX_LISTS>;

@compute @workgroup_size(MAX_LISTS)
fn main(@builtin(local_invocation_index) list: u32) {
  lists.peaks[list] = max(lists.peaks[list], atomicLoad(&lists.counts[list]));

  let perGroup = max(lists.itemsPerGroup[list], 1u);
  let groups = (lengthOf(list) + perGroup - 1u) / perGroup * lists.groupsPerItem[list];
  let rows = groups / MAX_GROUPS + 1u;
  dispatchSizes[list] = vec4u((groups + rows - 1u) / rows, rows, 1u, 0u);
}
