import { type Bounds, isEmpty } from '../geometry/bounds.ts';
import {
  add,
  addScaled,
  clamp,
  distance,
  dot,
  map,
  negate,
  scale,
  sub,
  type Vec2,
  type Vec3,
  ZERO,
} from '../geometry/vec3.ts';
import { basisOf, diagonalOf, halfTangent, type ResolvedCamera } from './framing.ts';
import { boundsReach } from './measure.ts';
import type { PreparedCamera } from './prepared.ts';

/** The eye, on a grid so coarse that orbiting an ordinary scene leaves it at zero. */
export function originOf({ position, target }: ResolvedCamera): Vec3 {
  const grid = 2 ** Math.round(Math.log2(16 * distance(position, target)));
  return map(position, (x) => Math.round(x / grid) * grid || 0);
}

/** `bounds` are the scene's, in scene space. */
export function prepareCamera(camera: ResolvedCamera, bounds: Bounds, rows: number, origin: Vec3): PreparedCamera {
  const { right, up, forward } = basisOf(sub(camera.target, camera.position), camera.up);
  const parallel = camera.projection === 'orthographic';
  const pixel = (parallel ? camera.height : 2 * halfTangent(camera.fov)) / rows;
  const steps = { perX: scale(right, pixel), perY: scale(up, -pixel) };
  const noSteps = { perX: ZERO, perY: ZERO };
  const sideways = ([x, y]: Vec2): Vec3 => addScaled(scale(right, x), up, y);
  // An oblique view moves the eye aside and leans its rays back, so the target's plane stays as it was.
  const range = distance(camera.position, camera.target);
  const eye = addScaled(sub(camera.position, origin), sideways(camera.oblique), range);
  const leaning = sub(forward, sideways(camera.oblique));
  const shift = scale(sideways(camera.shift), pixel * rows);
  const [start, through] = parallel ? [add(eye, shift), leaning] : [eye, add(leaning, shift)];

  const depths = sceneDepths(camera, bounds, forward);
  const [near, far] = clipDepths(camera, depths, diagonalOf(bounds));
  const row = (axis: Vec3, factor: number, offset = 0): number[] => [
    ...scale(axis, factor),
    offset - factor * dot(axis, start),
  ];
  const across = (axis: Vec3): Vec3 => addScaled(axis, forward, -dot(axis, through));
  const slope = (parallel ? 1 : near) / (far - near);
  const matrixRows = [
    row(across(right), 1 / pixel),
    row(across(up), -1 / pixel),
    row(forward, -slope, slope * far),
    parallel ? [0, 0, 0, 1] : row(forward, 1),
  ];
  const [nearest, farthest] = depths.map((depth) => clamp(depth, near, far));
  return {
    rayOrigin: { centre: start, ...(parallel ? steps : noSteps) },
    rayDirection: { centre: through, ...(parallel ? noSteps : steps) },
    toClip: Float64Array.from({ length: 16 }, (_, i) => matrixRows[i % 4][i >> 2]),
    depthPlane: [...forward, -dot(forward, eye)],
    near,
    far,
    depthRange: farthest - nearest > 1e-5 * farthest ? [nearest, farthest] : [near, far],
    aperture: parallel ? 0 : camera.aperture,
    focus: camera.focus ?? range,
  };
}

/** The least and greatest depth of the bounds. With nothing ahead, the target's depth stands in. */
function sceneDepths({ position, target }: ResolvedCamera, bounds: Bounds, forward: Vec3): Vec2 {
  const relative = { min: sub(bounds.min, position), max: sub(bounds.max, position) };
  const farthest = isEmpty(bounds) ? 0 : boundsReach(relative, forward);
  if (farthest > 0) return [-boundsReach(relative, negate(forward)), farthest];
  return [distance(position, target), distance(position, target)];
}

function clipDepths(camera: ResolvedCamera, [nearest, farthest]: Vec2, diagonal: number): Vec2 {
  if (camera.projection === 'orthographic') {
    // Parallel depth is linear, so a wide range would waste its precision.
    const margin = Math.max(diagonal / 4, farthest * 1e-4);
    const far = camera.far ?? Math.max(farthest, camera.near ?? 0) + margin;
    return [camera.near ?? Math.max(Math.min(nearest, far) - margin, 0), far];
  }
  const far = camera.far ?? 2 * Math.max(farthest, camera.near ?? 0);
  // A floor that runs to the horizon must not push the near plane past what is looked at.
  const least = Math.min(far * 1e-6, distance(camera.position, camera.target) * 1e-3);
  return [camera.near || Math.max(Math.min(nearest, far) / 2, least), far];
}
