/// The tree of instances, whose records say where each mesh's tree or true surface lies; then all of those.
var<storage> bvh: array<vec4u>;

/// Nodes and primitives that this invocation has tested. Drivers cut off a shader that loops too long.
var<private> steps: u32;

fn floatsAt(row: u32) -> vec4f {
  return bitcast<vec4f>(bvh[row]);
}

/// An affine transform, from three rows.
fn matrixAt(row: u32) -> mat4x3f {
  return transpose(mat3x4f(floatsAt(row), floatsAt(row + 1u), floatsAt(row + 2u)));
}

fn floatAt(word: u32) -> f32 {
  return bitcast<f32>(bvh[word >> 2u][word & 3u]);
}
