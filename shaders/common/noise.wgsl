// Gradient noise. The lattice is hashed in integers, so every device makes the same pattern.

/// A direction in the cube from -1 to 1.
fn latticeGradient(cell: vec3i) -> vec3f {
  let spread = bitcast<vec3u>(cell) * vec3u(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du);
  var hash = spread.x + spread.y + spread.z + 0x27d4eb2fu;
  hash = (hash ^ (hash >> 16u)) * 0x7feb352du;
  hash = (hash ^ (hash >> 15u)) * 0x846ca68bu;
  return vec3f(vec3i(vec3u(hash >> 2u, hash >> 12u, hash >> 22u) & vec3u(1023u))) * (2.0 / 1023.0) - 1.0;
}

/// Smooth, with a mean of 0, and seldom beyond 0.5 either way.
fn noise(point: vec3f) -> f32 {
  let within = fract(point);
  let eased = within * within * within * (within * (6.0 * within - 15.0) + 10.0);
  var sum = 0.0;
  var index = 0u;
  loop {
    let far = (vec3u(index) & vec3u(1u, 2u, 4u)) != vec3u(0u);
    let shares = select(1.0 - eased, eased, far);
    sum += shares.x * shares.y * shares.z * dot(latticeGradient(vec3i(floor(point)) + vec3i(far)), within - vec3f(far));
    continuing {
      index++;
      break if index == 8u;
    }
  }
  return sum;
}

/// How much is kept of a wave, by how many of its periods a pixel spans. None is left at Nyquist's limit.
fn fade(periods: f32) -> f32 {
  return saturate(2.0 - 4.0 * periods);
}

/// Fractional Brownian motion: each octave is twice as fine, and `gain` times as strong. A pixel is `width` wide.
fn fbm(point: vec3f, width: f32, octaves: u32, gain: f32) -> f32 {
  var sum = 0.0;
  var strength = 1.0;
  var frequency = 1.0;
  var octave = 0u;
  loop {
    // The shift keeps the lattices, on which noise is zero, from lining up with each other or with a face.
    sum += strength * fade(0.5 * width * frequency) * noise(point * frequency + 0.37 * f32(octave + 1u));
    continuing {
      octave++;
      strength *= gain;
      frequency *= 2.0;
      break if (octave >= octaves) | (width * frequency >= 1.0);
    }
  }
  return sum;
}
