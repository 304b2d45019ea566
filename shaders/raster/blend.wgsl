// Adds each sample's blended fragments to the film, from front to back, and leaves how much they hide.

import constants::MOST_GLAZES;
import package::common::film::film;
import package::common::geometry::instances;
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::probe::{hasNotes, noting};
import package::common::samples::samples;
import package::common::view::{eyeRay, filmIndex};
import package::raster::batch::inScissor;
import package::raster::records::{Glaze, isNearer};
import package::raster::seen::{seenSurface, seenTriangle, shadeSurface};
import package::raster::tiles::{pixelOfTile, sampleIndex, tileOfItem};

var<storage> seenTiles: array<u32>;
var<storage> glazes: array<Glaze>;
/// The head of a sample's list, which is replaced by a float's bits.
var<storage, read_write> veils: array<u32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let pixel = pixelOfTile(seenTiles[tileOfItem(itemIndex(at))], itemIndex(at));
  if (!inScissor(pixel)) {
    return;
  }
  var sum = vec4f(0.0);
  for (var layer = 0u; layer < samples.layers; layer++) {
    let sample = sampleIndex(pixel, layer);
    var color = vec4f(0.0);
    var next = nearestOf(veils[sample]);
    for (var walked = 0u; next != 0u && walked < MOST_GLAZES; walked++) {
      @if(PROBE) { noteGlaze(glazes[next - 1u], pixel); }
      color += (1.0 - color.a) * glazes[next - 1u].color;
      next = glazes[next - 1u].behind;
    }
    veils[sample] = bitcast<u32>(color.a);
    sum += color;
  }
  film[filmIndex(pixel)] += sum * samples.weight;
}

/// Fragments are shaded in no order, so the nearest that is not cut away is shaded again, for its notes.
@if(PROBE)
fn noteGlaze(glaze: Glaze, pixel: vec2u) {
  let triangle = seenTriangle(glaze.depth.key);
  let isCutAway = instances[triangle.instance].cut != 0u && all(glaze.color == vec4f(0.0));
  noting = film[filmIndex(pixel)].a >= 0.0 && !hasNotes() && !isCutAway;
  if (noting) {
    _ = shadeSurface(seenSurface(triangle, eyeRay(pixel, vec2f(0.0))));
  }
}

fn nearestOf(head: u32) -> u32 {
  var nearest = head;
  var next = head;
  for (var walked = 0u; next != 0u && walked < MOST_GLAZES; walked++) {
    nearest = select(nearest, next, isNearer(glazes[next - 1u].depth, glazes[nearest - 1u].depth));
    next = glazes[next - 1u].next;
  }
  return nearest;
}
