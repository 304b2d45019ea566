// Maps that are formulas. See FormulaSource.

import package::common::lookup::Lookup;
import package::common::material::Map;
import package::generated::patterns::{patternSlopes, patternValues};

const STEEPEST = 1e6;

fn variablesOf(lookup: Lookup) -> array<f32, 5> {
  return array(lookup.point.x, lookup.point.y, lookup.point.z, lookup.at.x, lookup.at.y);
}

fn limited(map: Map, results: vec3f) -> vec3f {
  return clamp(results, map.limits.xxx, map.limits.yyy) * map.gain;
}

fn formulaAt(map: Map, lookup: Lookup) -> vec4f {
  let results = patternValues(map.pattern, variablesOf(lookup), map.first);
  return vec4f(limited(map, vec3f(results[0], results[1], results[2])), 1.0);
}

/// The gradient of a height in the object's own coordinates. The chain rule brings in the part that is due to u and v.
fn formulaSlope(map: Map, lookup: Lookup) -> vec3f {
  let slopes = patternSlopes(map.pattern, variablesOf(lookup), map.first);
  let byPoint = limited(map, vec3f(slopes[0], slopes[1], slopes[2]));
  let byUv = limited(map, vec3f(slopes[3], slopes[4], 0.0));
  return clamp((byPoint + byUv * lookup.derivative) * map.height, vec3f(-STEEPEST), vec3f(STEEPEST));
}
