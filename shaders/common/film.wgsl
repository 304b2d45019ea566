/// The band's pixels, by `filmIndex`. A method adds the light of surfaces, and in alpha their coverage.
/// The display pass puts the background behind them.
var<storage, read_write> film: array<vec4f>;

/// What lies at each pixel's centre. See `guideFrame`.
struct Guide {
  depth: f32,
  slope: f32,
  /// One more than the instance, or 0 where there is no surface.
  id: f32,
  covered: f32,
}

var<storage> guides: array<Guide>;
