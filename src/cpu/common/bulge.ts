import { dot, largest, map, scale, sub, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { isTangent } from './geometry.ts';
import { weighted } from './math.ts';
import { pointAt, type Surface, worldNormal } from './surface.ts';

/** Packing turns a normal by less than this angle. */
const NORMAL_ROUNDING = 2e-4;

/**
 * The step from a facet up to the curved surface that its normals describe, after Hanika.
 * Shadows are looked up from there, or the facets would show along their edge.
 */
export function bulge({ settings, instances }: Frame, { triangle, weights, faceNormal }: Surface): Vec3 {
  if (settings.shading === 'flat' || isTangent(triangle.indices)) return ZERO;
  const point = sub(pointAt(triangle, weights), triangle.corner);
  const lifts = [ZERO, ...triangle.edges].map((corner, i) =>
    toTangentPlane(worldNormal(instances[triangle.instance], triangle.normals[i], faceNormal), sub(point, corner)),
  );
  return weighted(lifts, weights);
}

function toTangentPlane(normal: Vec3, fromCorner: Vec3): Vec3 {
  return scale(normal, Math.max(-dot(fromCorner, normal) - NORMAL_ROUNDING * largest(map(fromCorner, Math.abs)), 0));
}
