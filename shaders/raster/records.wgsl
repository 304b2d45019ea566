// What the rasteriser's passes write for one another.

const OFF_GRID = 0x1000000;

/// A cluster that may show, as a range of `triangles`.
struct ShownCluster {
  instance: u32,
  firstSlot: u32,
  first: u32,
  end: u32,
}

/// A vertex on the screen.
struct Projected {
  /// In subpixels from the picture's centre, not yet snapped.
  position: vec2f,
  /// On the grid of subpixels; or OFF_GRID, if it is outside a clipping plane.
  snapped: vec2i,
  nearness: f32,
  /// A bit for each clipping plane that it is outside.
  outside: u32,
}

/// What a sample sees. Greater wins in both words, and zero is nothing: so `nearness` holds a float's bits,
/// and `key` the complement of a primitive's number, which gives a tie to the lower instance and triangle.
struct Visible {
  nearness: u32,
  key: u32,
}

fn isNearer(a: Visible, b: Visible) -> bool {
  return (a.nearness > b.nearness) | ((a.nearness == b.nearness) & (a.key > b.key));
}

/// A sample of a small, cut or blended triangle that was in front when it was drawn.
struct Fragment {
  /// `packPlace`.
  place: u32,
  nearness: u32,
  key: u32,
}

/// A blended fragment, shaded. Links are one more than an index, or zero.
struct Glaze {
  color: vec4f,
  depth: Visible,
  /// In its sample's list, which is in no order.
  next: u32,
  /// The one that lies just behind it.
  behind: u32,
}

/// A small triangle in one tile's linked list.
struct SmallEntry {
  slots: vec3u,
  key: u32,
  mask: u32,
  /// One more than the next entry's index, or zero.
  next: u32,
}

struct LargeTriangle {
  instance: u32,
  triangle: u32,
  firstSlot: u32,
}

/// A large triangle, or one of the fan that clipping made of it.
struct Piece {
  stepX: vec3i,
  key: u32,
  stepY: vec3i,
  mask: u32,
  xs: vec3i,
  farthest: f32,
  ys: vec3i,
  nearest: f32,
  /// Nearness is this, dotted with (x, y, 1) in pixels from the picture's centre.
  plane: vec3f,
}

/// The tiles of one row that a piece's bounding box touches.
struct Span {
  piece: u32,
  firstTile: u32,
  lastX: u32,
}

/// A piece in one tile's linked list.
struct Entry {
  /// The edge functions at the tile's first pixel are 256·coarse + fine; `fine` has a byte for each.
  coarse: vec3i,
  fine: u32,
  piece: u32,
  /// One more than the next entry's index, or zero.
  next: u32,
}
