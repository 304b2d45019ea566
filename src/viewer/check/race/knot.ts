import { add, cross, normalize, scale, sub, type Vec3 } from '../../../geometry/vec3.ts';
import type { Arrays } from './stage.ts';

const TUBE = 0.4;
/** From here the knot covers about 40% of the frame. */
export const KNOT_DISTANCE = 5.6;

/** A trefoil of `2 * along * around` triangles, the shape that `npm run bench` draws. */
export function knot(along: number, around: number): Arrays {
  const positions = new Float32Array(3 * along * around);
  const normals = new Float32Array(positions.length);
  const indices = new Uint32Array(6 * along * around);
  const vertex = (i: number, j: number): number => (i % along) * around + (j % around);
  for (let i = 0; i < along; i++) {
    const centre = spine(i / along);
    const tangent = sub(spine((i + 0.5) / along), spine((i - 0.5) / along));
    const sideways = normalize(cross(tangent, centre));
    const outward = normalize(cross(sideways, tangent));
    for (let j = 0; j < around; j++) {
      const angle = (2 * Math.PI * j) / around;
      const normal = add(scale(outward, Math.cos(angle)), scale(sideways, Math.sin(angle)));
      const [a, b, c, d] = [vertex(i, j), vertex(i, j + 1), vertex(i + 1, j + 1), vertex(i + 1, j)];
      positions.set(add(centre, scale(normal, TUBE)), 3 * a);
      normals.set(normal, 3 * a);
      indices.set([a, b, c, a, c, d], 6 * a);
    }
  }
  return { positions, normals, indices };
}

/** Twice around a torus's axis and three times around its ring. */
function spine(share: number): Vec3 {
  const angle = 2 * Math.PI * share;
  const reach = 1 + Math.cos(3 * angle) / 2;
  return [reach * Math.cos(2 * angle), reach * Math.sin(2 * angle), Math.sin(3 * angle) / 2];
}
