// Reads the opacity at each fragment of the cut triangles. Those that are solid enter the z-buffer, to be claimed.

import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::lengthOf;
import package::common::maps::keepsPoint;
import package::common::math::NONE;
import package::common::samples::sampleOffset;
import package::common::surface::spotOf;
import package::common::view::eyeRay;
import package::raster::atomics::{fragments, raiseNearness};
import package::raster::seen::{seenTriangle, weightsAt};
import package::raster::tiles::{FRAGMENTS, layerOfPlace, pixelOfPlace, sampleIndex};

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= lengthOf(FRAGMENTS)) {
    return;
  }
  let fragment = fragments[itemIndex(at)];
  let pixel = pixelOfPlace(fragment.place);
  let layer = layerOfPlace(fragment.place);
  let triangle = seenTriangle(fragment.key);
  let weights = weightsAt(triangle, eyeRay(pixel, vec2f(sampleOffset(pixel, layer))));
  if (keepsPoint(spotOf(triangle, weights, mat2x2f()), pixel, layer)) {
    raiseNearness(sampleIndex(pixel, layer), fragment.nearness, true);
  } else {
    fragments[itemIndex(at)].nearness = NONE;
  }
}
