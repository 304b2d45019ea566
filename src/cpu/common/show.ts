import { dot, length, splat, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { sideOf, solvedAt } from './solution.ts';
import { type Surface, uvAt } from './surface.ts';
import { eyeFootprint } from './view.ts';

/** The raw values of the views other than `color`. Each method counts its own cost. */
export function shownValue(frame: Frame, surface: Surface, depth: number): Vec3 {
  switch (frame.settings.show) {
    case 'normal':
      return surface.normal;
    case 'id':
      return splat(surface.triangle.instance + 1);
    case 'uv':
      return [...uvAt(frame, surface), 0];
    case 'albedo':
      return surface.material.color;
    case 'backfaces':
      return splat((0.3 + 0.7 * dot(surface.faceNormal, surface.toEye)) * (surface.front ? 1 : -1));
    case 'patches':
    case 'sides':
      return splat(frame.solution ? sideOf(frame.solution, surface) + 1 : 0);
    case 'unshot':
      return [frame.solution ? solvedAt(frame.solution, surface)[3] : 0, 0, 1];
    case 'guide':
      return [depth, depthSlope(frame, surface, depth), surface.triangle.instance + 1];
    default:
      return splat(depth);
  }
}

/** The change of depth per pixel across the face, and one pixel's width more for the faces around it. */
function depthSlope(frame: Frame, { faceNormal, toEye }: Surface, depth: number): number {
  const [across, down] = eyeFootprint(frame, depth);
  const alongAxis = Math.abs(dot(toEye, vec3At(frame.camera.depthPlane, 0)));
  const rise = Math.hypot(dot(faceNormal, across), dot(faceNormal, down)) * alongAxis;
  return rise / Math.max(dot(faceNormal, toEye), 0.05) + length(across);
}
