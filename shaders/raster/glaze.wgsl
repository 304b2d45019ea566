// Shades each blended fragment.

import package::common::geometry::instances;
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::lengthOf;
import package::common::maps::keepsPoint;
import package::common::samples::sampleOffset;
import package::common::surface::spotOf;
import package::common::view::eyeRay;
import package::raster::records::{Fragment, Glaze, Visible};
import package::raster::seen::{seenSurface, seenTriangle, shadeSurface};
import package::raster::tiles::{BLENDED, layerOfPlace, pixelOfPlace};

var<storage> blended: array<Fragment>;
var<storage, read_write> glazes: array<Glaze>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  if (itemIndex(at) >= lengthOf(BLENDED)) {
    return;
  }
  let fragment = blended[itemIndex(at)];
  let pixel = pixelOfPlace(fragment.place);
  let layer = layerOfPlace(fragment.place);
  let triangle = seenTriangle(fragment.key);
  let surface = seenSurface(triangle, eyeRay(pixel, vec2f(sampleOffset(pixel, layer))));
  var color = shadeSurface(surface);
  @if(CUTS && GLASS)
  if (instances[triangle.instance].cut != 0u) {
    color *= f32(keepsPoint(spotOf(triangle, surface.weights, mat2x2f()), pixel, layer));
  }
  glazes[itemIndex(at)] = Glaze(color, Visible(fragment.nearness, fragment.key), 0u, 0u);
}
