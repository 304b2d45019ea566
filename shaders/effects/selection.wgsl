// Which pixels show the objects that a setting names.

import package::common::film::guides;
import package::common::view::filmIndex;

// The bits of prepare/selections.ts.
const OUTLINED = 1u;
const HIGHLIGHTED = 2u;

var<storage> selections: array<u32>;

fn isSelected(pixel: vec2u, selection: u32) -> bool {
  let id = u32(guides[filmIndex(pixel)].id);
  return id > 0u && (selections[id - 1u] & selection) != 0u;
}
