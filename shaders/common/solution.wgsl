// Finds the piece of a triangle that holds a point, and the light that radiosity solved for it. See Solution.

import package::common::surface::Surface;

const ELEMENT = 0x80000000u;

/// Both are 2048 wide. The storage buffers are all taken.
var solutionTrees: texture_2d<u32>;
var solutionLight: texture_2d<f32>;

fn texelOf(index: u32) -> vec2u {
  return vec2u(index & 2047u, index >> 11u);
}

fn treeWord(index: u32) -> u32 {
  return textureLoad(solutionTrees, texelOf(index), 0).x;
}

struct Element {
  /// Where its words start.
  at: u32,
  weights: vec3f,
}

fn elementOf(surface: Surface) -> Element {
  var link = treeWord(treeWord(surface.triangle.instance) + surface.triangle.index);
  var weights = surface.weights;
  while (link < ELEMENT) {
    let start = treeWord(link);
    let end = (start + 1u) % 3u;
    // The edge's middle takes the place of its farther end.
    let second = weights[end] > weights[start];
    let far = select(end, start, second);
    // Some Windows compilers reject a write to a component whose index varies.
    weights += weights[far] * (only(far) - only(select(start, end, second)));
    link = treeWord(link + 1u + u32(second));
  }
  return Element(link - ELEMENT, weights);
}

fn only(corner: u32) -> vec3f {
  return vec3f(vec3u(corner) == vec3u(0u, 1u, 2u));
}

fn sideOf(surface: Surface) -> u32 {
  return 2u * treeWord(elementOf(surface).at) + u32(!surface.front);
}

fn solvedAt(surface: Surface) -> vec4f {
  let element = elementOf(surface);
  let at = 2u * vec3u(treeWord(element.at + 1u), treeWord(element.at + 2u), treeWord(element.at + 3u)) + u32(!surface.front);
  return mat3x4f(vertexLight(at.x), vertexLight(at.y), vertexLight(at.z)) * element.weights;
}

fn vertexLight(index: u32) -> vec4f {
  return textureLoad(solutionLight, texelOf(index), 0);
}
