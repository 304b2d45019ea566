// Sobol points with Owen's scrambling by hashes, after Burley. They are made in integers, so every device has the same.

import package::common::samples::samples;

// The pairs of dimensions that a sample uses. Each bounce has its own of the last four.
const FOR_PIXEL = 0u;
const FOR_LENS = 1u;
const FOR_DIRECTION = 2u;
const FOR_LIGHT = 3u;
const FOR_CHOICES = 4u;
const FOR_SURVIVAL = 5u;
const PAIRS_PER_BOUNCE = 4u;

fn hash(value: u32) -> u32 {
  var x = (value ^ (value >> 16u)) * 0x21f0aaadu;
  x = (x ^ (x >> 15u)) * 0x735a2d97u;
  return x ^ (x >> 15u);
}

/// Each pixel's pairs are shuffled and scrambled apart.
fn sobolPair(pixel: vec2u, index: u32, pair: u32) -> vec2f {
  let seed = hash((pixel.x | (pixel.y << 16u)) + samples.seed + hash(pair + 1u));
  let shuffled = reverseBits(permuted(vec2u(reverseBits(index)), vec2u(seed)).x);
  // The second dimension's matrix is Pascal's triangle modulo 2.
  var second = shuffled ^ ((shuffled >> 1u) & 0x55555555u);
  second ^= (second >> 2u) & 0x33333333u;
  second ^= (second >> 4u) & 0x0f0f0f0fu;
  second ^= (second >> 8u) & 0x00ff00ffu;
  second ^= second >> 16u;
  let digits = reverseBits(permuted(vec2u(shuffled, second), vec2u(hash(seed + 1u), hash(seed + 2u))));
  return (vec2f(vec2i(digits >> vec2u(9u))) + 0.5) * 0x1p-23f;
}

/// A bit changes only by the bits below it.
fn permuted(bits: vec2u, seed: vec2u) -> vec2u {
  var x = bits ^ (bits * 0x3d20adeau);
  x = (x + seed) * ((seed >> vec2u(16u)) | vec2u(1u));
  x ^= x * 0x05526c56u;
  return x ^ (x * 0x53a22864u);
}
