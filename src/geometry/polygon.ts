import earcut, { deviation } from 'earcut';
import { InputError } from '../errors.ts';
import { boundsOf } from './bounds.ts';
import type { Mesh } from './mesh.ts';
import { isTangled } from './tangles.ts';
import { add, addScaled, cross, distance, dot, length, normalize, sub, type Vec3, ZERO } from './vec3.ts';

type Ring = readonly Vec3[];

/** How far a corner may lie off the plane, as a share of the polygon's size. */
const MOST_WARP = 1e-3;

/** It faces the side from which its outline runs counter-clockwise. A picture fills its upright rectangle. */
export function polygon(outline: Ring, holes: readonly Ring[], at: string): Mesh {
  const offsets = outline.map((point) => sub(point, outline[0]));
  const area = offsets.reduce((sum, point, i) => add(sum, cross(point, offsets[(i + 1) % offsets.length])), ZERO);
  const extent = boundsOf(outline);
  const size = distance(extent.min, extent.max);
  if (!(length(area) > 1e-12 * size * size)) throw new InputError('must enclose an area', { at: `${at}.points` });

  const normal = normalize(area);
  const fall: Vec3 = Math.abs(normal[1]) > 0.9999 ? [0, 0, normal[1]] : [0, -1, 0];
  const down = normalize(addScaled(fall, normal, -dot(fall, normal)));
  const right = cross(normal, down);
  const starts: number[] = [];
  const corners: Vec3[] = [];
  for (const [index, ring] of [outline, ...holes].entries()) {
    starts.push(corners.length);
    for (const point of ring) {
      const offset = sub(point, outline[0]);
      corners.push([dot(offset, right), dot(offset, down), 0]);
      if (Math.abs(dot(offset, normal)) <= MOST_WARP * size) continue;
      throw new InputError('must lie in one plane', { at: index ? `${at}.holes[${index - 1}]` : `${at}.points` });
    }
  }

  const flat = corners.flatMap((corner) => corner.slice(0, 2));
  const holeStarts = starts.slice(1);
  const indices = isTangled(flat, holeStarts) ? null : earcut(flat, holeStarts);
  if (!indices || !(deviation(flat, holeStarts, 2, indices) < 1e-6)) {
    throw new InputError('its edges must not cross, and its holes must lie apart inside it', { at });
  }
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = indices.slice(i, i + 3).map((index) => corners[index]);
    // The second coordinate points down, so the front is the clockwise side.
    if (cross(sub(b, a), sub(c, a))[2] > 0) indices.splice(i, 2, indices[i + 1], indices[i]);
  }
  const { min, max } = boundsOf(corners);
  return {
    positions: new Float64Array([outline, ...holes].flat(2)),
    normals: new Float32Array(corners.flatMap(() => normal)),
    uvs: new Float32Array(flat.map((x, i) => (x - min[i & 1]) / (max[i & 1] - min[i & 1]))),
    indices: new Uint32Array(indices),
  };
}
