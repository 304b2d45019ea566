// Counters for the lists that one pass fills and the next works through. The host is gpu/lists.ts.

const MAX_LISTS = 16u;

struct Lists {
  /// Items asked for, which may be more than fit.
  counts: array<atomic<u32>, MAX_LISTS>,
  /// The largest count since the host last looked: it shows an overflow, and the room needed.
  peaks: array<u32, MAX_LISTS>,
  capacities: array<u32, MAX_LISTS>,
  itemsPerGroup: array<u32, MAX_LISTS>,
  groupsPerItem: array<u32, MAX_LISTS>,
}

var<storage, read_write> lists: Lists;

/// Reserves places at the end of a list. Write only to those that `fits` allows.
fn append(list: u32, items: u32) -> u32 {
  return atomicAdd(&lists.counts[list], items);
}

fn fits(list: u32, index: u32) -> bool {
  return index < lists.capacities[list];
}

fn lengthOf(list: u32) -> u32 {
  return min(atomicLoad(&lists.counts[list]), lists.capacities[list]);
}
