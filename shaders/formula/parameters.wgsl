/// Every formula's parameters, end to end. The host is gpu/formulas.ts.
var<uniform> formulaParameters: array<vec4f, 1024>;

fn parameter(index: u32) -> f32 {
  return formulaParameters[index >> 2u][index & 3u];
}
