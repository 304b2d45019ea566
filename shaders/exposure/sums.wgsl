// What the rounds of an exposure add up to. See prepare/exposure.ts.

struct Sum {
  light: vec4f,
  weight: f32,
  /// Of the rounds' brightness, squared and weighed, and how many they are.
  squares: f32,
  rounds: f32,
  /// Whether the selective rounds draw this pixel.
  chosen: u32,
}

struct Round {
  /// Of `sums`. The film is one pixel wider and higher if it holds corners.
  size: vec2u,
  weight: f32,
  /// The contrast or the noise above which a pixel is chosen.
  threshold: f32,
}

var<storage, read_write> sums: array<Sum>;
var<uniform> exposure: Round;

/// `at` counts rows from the band's top.
fn sumIndex(at: vec2u) -> u32 {
  return at.y * exposure.size.x + at.x;
}

fn inSums(at: vec2u) -> bool {
  return all(at < exposure.size);
}
