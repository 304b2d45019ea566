import package::common::geometry::isTangent;
import package::common::math::{largest, unpackNormal};
import package::common::surface::{Surface, worldNormal};

/// Packing turns a normal by less than this angle.
const NORMAL_ROUNDING = 2e-4;

/// The step from a facet up to the curved surface that its normals describe, after Hanika.
/// Shadows are looked up from there, or the facets would show along their edge.
fn bulge(surface: Surface) -> vec3f {
  var lift = vec3f(0.0);
  @if(!FLAT)
  if (!isTangent(surface.triangle.indices)) {
    let edges = surface.triangle.edges;
    let packed = surface.triangle.packedNormals;
    let point = edges * surface.weights.yz;
    let lifts = mat3x3f(
      toTangentPlane(surface, packed.x, point),
      toTangentPlane(surface, packed.y, point - edges[0]),
      toTangentPlane(surface, packed.z, point - edges[1]),
    );
    lift = lifts * surface.weights;
  }
  return lift;
}

fn toTangentPlane(surface: Surface, packedNormal: u32, fromCorner: vec3f) -> vec3f {
  let normal = worldNormal(surface.triangle.instance, unpackNormal(packedNormal), surface.faceNormal);
  return normal * max(-dot(fromCorner, normal) - NORMAL_ROUNDING * largest(abs(fromCorner)), 0.0);
}
