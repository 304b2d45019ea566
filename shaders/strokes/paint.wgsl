// Lays each pixel's stroke over the film.

import package::common::film::film;
import package::common::view::{cueShare, filmIndex, inBand, screenPoint, view};
import package::strokes::segment::segmentOf;
import package::strokes::touch::touchAt;

var<storage> marks: array<vec2u>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) at: vec3u) {
  let pixel = vec2u(at.x, at.y + view.bandTop);
  if (!inBand(pixel) || marks[filmIndex(pixel)].y == 0u) {
    return;
  }
  let segment = segmentOf(~marks[filmIndex(pixel)].y);
  let touch = touchAt(segment, screenPoint(pixel, vec2f(0.0)).xy);
  let color = mix(segment.colors[0], segment.colors[1], touch.share);
  film[filmIndex(pixel)] = mix(film[filmIndex(pixel)], vec4f(mix(color.rgb, view.cue.rgb, cueShare(touch.depth)), 1.0), touch.coverage * color.a);
}
