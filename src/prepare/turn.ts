import { centreOf, isEmpty } from '../geometry/bounds.ts';
import { aboutAxis, turned } from '../geometry/quaternion.ts';
import { add, addScaled, dot, largest, map, normalize, sub, type Vec3 } from '../geometry/vec3.ts';
import { halfTangent, type ResolvedCamera, unit } from './framing.ts';
import type { Layout } from './layout.ts';
import { reach } from './measure.ts';

/** To the faces, edges and corners of a cube. */
const WAYS = Array.from({ length: 27 }, (_, i) => map([i, i / 3, i / 9], (digit) => (Math.floor(digit) % 3) - 1))
  .filter((way) => largest(map(way, Math.abs)) > 0)
  .map(normalize);
/** The scene may reach a little farther between those ways. */
const ROOM = 1.12;

/** Circles the eye about the target, anticlockwise from above. */
export function turnedBy(camera: ResolvedCamera, degrees: number): ResolvedCamera {
  if (degrees % 360 === 0) return camera;
  const offset = turned(aboutAxis(unit(camera.up), degrees), sub(camera.position, camera.target));
  return { ...camera, position: add(camera.target, offset) };
}

/** Backs a camera that frames the scene away, until the scene fits from every side. */
export function framedAllRound(
  camera: ResolvedCamera,
  given: { target?: Vec3; height?: number },
  layout: Layout,
  aspect: number,
): ResolvedCamera {
  if (isEmpty(layout.bounds)) return camera;
  const target = given.target ?? centreOf(layout.bounds);
  const radius = ROOM * Math.max(...WAYS.map((way) => reach(layout, way) - dot(way, target)));
  const narrowest = Math.min(aspect, 1);
  const range = radius / Math.sin(Math.atan(narrowest * halfTangent(camera.fov)));
  const position = addScaled(target, normalize(sub(camera.position, camera.target)), range);
  return radius > 0 ? { ...camera, position, target, height: given.height ?? (2 * radius) / narrowest } : camera;
}
