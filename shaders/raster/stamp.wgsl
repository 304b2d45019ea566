// Draws a small triangle with atomics, sample by sample over its box.

import constants::LAYERS;
import package::common::samples::{maskKeeps, sampleOffset, samples};
import package::common::view::SUBPIXELS;
import package::raster::atomics::{KEY, listFragment, listIfInFront, raiseNearness, visibility};
import package::raster::batch::batch;
import package::raster::records::Visible;
import package::raster::small::{Outline, Small, covers, nearnessAt, pixelsUnder};
import package::raster::tiles::sampleIndex;

fn stamp(outline: Outline, small: Small, key: u32, mask: u32) {
  var layer = 0u;
  loop {
    var offset = sampleOffset(vec2u(0u), layer);
    @if(!JITTER) let box = pixelsUnder(outline, offset, offset);
    @if(JITTER) let box = pixelsUnder(outline, samples.leastOffset, samples.mostOffset);
    var pixel = box.low;
    loop {
      @if(JITTER) { offset = sampleOffset(vec2u(pixel), layer); }
      let point = pixel * SUBPIXELS + offset;
      var covered = covers(small, point) && all(pixel <= box.high);
      @if(MASKS) { covered = covered && maskKeeps(mask, vec2u(pixel), layer); }
      if (covered) {
        drawSample(vec2u(pixel), layer, Visible(nearnessAt(small, point), key));
      }
      continuing {
        pixel = select(vec2i(pixel.x + 1, pixel.y), vec2i(box.low.x, pixel.y + 1), pixel.x >= box.high.x);
        break if pixel.y > box.high.y;
      }
    }
    continuing {
      layer++;
      break if LAYERS == 1 || layer == samples.layers;
    }
  }
}

/// Atomics have 32 bits, and depth takes them all. So the key waits in a fragment until the depths are settled.
@if(!SEE_THROUGH)
fn drawSample(pixel: vec2u, layer: u32, drawn: Visible) {
  let sample = sampleIndex(pixel, layer);
  var erases = batch.follows != 0u;
  @if(SHOW_COST) {
    atomicAdd(&visibility[sample][KEY], 1u);
    erases = false;
  }
  if (raiseNearness(sample, drawn.nearness, erases)) {
    listFragment(pixel, layer, drawn);
  }
}

@if(SEE_THROUGH)
fn drawSample(pixel: vec2u, layer: u32, drawn: Visible) {
  listIfInFront(pixel, layer, drawn);
}
