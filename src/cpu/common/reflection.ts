// A material's reflection map: what its mirror shows, in place of the scene.

import { scale, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Frame, PreparedReflection } from '../../prepare/prepared.ts';
import { bilinear } from './texture.ts';

export function reflectionAt(
  { textures }: Frame,
  { faces, gain, turn: [sin, cos] }: PreparedReflection,
  [x, y, z]: Vec3,
): Vec3 {
  const turned: Vec3 = [cos * x - sin * z, y, sin * x + cos * z];
  const isCube = faces.length > 1;
  const [u, v, face] = isCube ? onCube(turned) : onPanorama(turned);
  const texel = bilinear(
    [0, 0, 0, 0],
    textures[faces[face]],
    0,
    [u, v],
    [isCube ? 'clamp' : 'repeat', 'clamp'],
    false,
    1,
  );
  return scale(vec3At(texel, 0), gain);
}

/** u, v and the face. */
function onPanorama([x, y, z]: Vec3): Vec3 {
  return [Math.atan2(x, -z) / (2 * Math.PI) + 0.5, Math.atan2(Math.hypot(x, z), y) / Math.PI, 0];
}

/** The faces lie as in WebGPU's cube textures: +x, -x, +y, -y, +z, -z. */
function onCube([x, y, z]: Vec3): Vec3 {
  const most = Math.max(Math.abs(x), Math.abs(y), Math.abs(z), 1e-30);
  const place = (u: number, v: number, face: number): Vec3 => [0.5 + u / (2 * most), 0.5 + v / (2 * most), face];
  if (Math.abs(x) === most) return place(-Math.sign(x) * z, -y, x < 0 ? 1 : 0);
  if (Math.abs(y) === most) return place(x, Math.sign(y) * z, y < 0 ? 3 : 2);
  return place(Math.sign(z) * x, -y, z < 0 ? 5 : 4);
}
