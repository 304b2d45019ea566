// How much of a light reaches a surface, by the z-buffers that were drawn from it.

import type { Matrix } from '../../geometry/matrix.ts';
import {
  addScaled,
  clamp,
  dot,
  largest,
  length,
  map,
  negate,
  normalize,
  type Vec3,
  vec3At,
} from '../../geometry/vec3.ts';
import { KERNELS } from '../../image/kernels.ts';
import { memoWeak } from '../../prepare/memo.ts';
import type { Plane, PreparedLight } from '../../prepare/prepared.ts';
import type { ShadowPlan } from '../../prepare/shadow-maps.ts';
import { incidence } from '../common/lights.ts';
import { saturate } from '../common/math.ts';
import type { Surface } from '../common/surface.ts';
import { planeAt } from '../common/view.ts';

/** The nearness in each texel of each map. */
export type ShadowMaps = readonly Float32Array[];

/** A surface is taken to be tilted from the light by no more than the angle with this cosine. */
const STEEPEST = 0.12;

/** `point` is on the smooth surface. A texel shadows it only if it is nearer than the face's own plane is there. */
export function unshadowed(
  { size, taps, frames, places }: ShadowPlan,
  maps: ShadowMaps,
  index: number,
  light: PreparedLight,
  { faceNormal }: Surface,
  point: Vec3,
): number {
  const [firstMap, count] = places[index];
  if (count === 0) return 1;
  const { toLight } = incidence(light, point);
  const layer = firstMap + (count > 1 ? cubeFace(negate(toLight)) : 0);
  const { rows, axes } = rowsOf(frames[layer].camera.toClip);

  // One texel off the face, it clears the neighbours that fold toward it.
  const texel = planeAt(rows[3], point) / length(axes[0]);
  const lifted = addScaled(point, faceNormal, texel);
  const x = planeAt(rows[0], lifted);
  const y = planeAt(rows[1], lifted);
  const z = planeAt(rows[2], lifted);
  const w = planeAt(rows[3], lifted);
  if (Math.max(Math.abs(x), Math.abs(y)) >= (size * w) / 2) return 1;
  const nearing = dot(addScaled(axes[2], axes[3], -z / w), toLight) / w;
  const gain = (texel * nearing) / Math.max(dot(faceNormal, toLight), STEEPEST);
  const riseX = -gain * dot(faceNormal, normalize(axes[0]));
  const riseY = -gain * dot(faceNormal, normalize(axes[1]));

  const centreX = x / w + size / 2;
  const centreY = y / w + size / 2;
  const weight = taps === 5 ? evenOverMask : KERNELS.bell.weight;
  let lit = 0;
  for (let i = 0; i < taps * taps; i++) {
    const column = Math.floor(centreX) - (taps >> 1) + (i % taps);
    const row = Math.floor(centreY) - (taps >> 1) + Math.floor(i / taps);
    const right = column + 0.5 - centreX;
    const down = row + 0.5 - centreY;
    const nearness = maps[layer][clamp(row, 0, size - 1) * size + clamp(column, 0, size - 1)];
    if (nearness <= Math.max(z / w + Math.max(riseX * right + riseY * down, 0), 0)) lit += weight(right) * weight(down);
  }
  return lit;
}

const rowsOf = memoWeak((m: Matrix) => {
  const rows = [0, 1, 2, 3].map((row): Plane => [m[row], m[4 + row], m[8 + row], m[12 + row]]);
  return { rows, axes: rows.map((row) => vec3At(row, 0)) };
});

/** A box four texels wide, which evens out any translucency mask. */
const evenOverMask = (offset: number): number => saturate(2.5 - Math.abs(offset)) / 4;

function cubeFace(direction: Vec3): number {
  const sizes = map(direction, Math.abs);
  const axis = sizes.indexOf(largest(sizes));
  return 2 * axis + Number(direction[axis] < 0);
}
