// The visibility buffer as the passes over fragments see it: each sample's Visible as two atomic words.

import constants::FRAGMENT_LIST;
import package::common::lists::{append, fits};
import package::raster::records::{Fragment, Visible, isNearer};
import package::raster::tiles::{packPlace, sampleIndex};

const NEARNESS = 0u;
const KEY = 1u;

var<storage, read_write> visibility: array<array<atomic<u32>, 2>>;
var<storage, read_write> fragments: array<Fragment>;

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

/// Makes a fragment the sample's nearest if it is, and says whether it may be. A key that it displaces is erased.
fn raiseNearness(sample: u32, nearness: u32, erases: bool) -> bool {
  let before = raise(sample, NEARNESS, nearness);
  if (erases && nearness > before) {
    atomicStore(&visibility[sample][KEY], 0u);
  }
  return nearness >= before;
}

fn listFragment(pixel: vec2u, layer: u32, drawn: Visible) {
  let index = append(FRAGMENT_LIST, 1u);
  if (fits(FRAGMENT_LIST, index)) {
    fragments[index] = Fragment(packPlace(pixel, layer), drawn.nearness, drawn.key);
  }
}

/// A cut or blended surface hides nothing for sure, so its samples are only listed.
fn listIfInFront(pixel: vec2u, layer: u32, drawn: Visible) {
  let sample = sampleIndex(pixel, layer);
  if (isNearer(drawn, Visible(atomicLoad(&visibility[sample][NEARNESS]), atomicLoad(&visibility[sample][KEY])))) {
    listFragment(pixel, layer, drawn);
  }
}
