// The visibility buffer as the tiny triangles' passes see it: each sample's Visible as two atomic words.

const NEARNESS = 0u;
const KEY = 1u;

var<storage, read_write> visibility: array<array<atomic<u32>, 2>>;

/// Raises a word to at least `value`, and returns what it held.
@if(!SOFTWARE)
fn raise(sample: u32, word: u32, value: u32) -> u32 {
  return atomicMax(&visibility[sample][word], value);
}

/// SwiftShader's atomicMax is twice as slow as this loop.
@if(SOFTWARE)
fn raise(sample: u32, word: u32, value: u32) -> u32 {
  var held = 0u;
  loop {
    let attempt = atomicCompareExchangeWeak(&visibility[sample][word], held, value);
    held = attempt.old_value;
    continuing {
      break if attempt.exchanged || held >= value;
    }
  }
  return held;
}
