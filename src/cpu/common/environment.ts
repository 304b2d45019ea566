// The light that comes from all around.

import { mix, scale, type Vec2, type Vec3, vec3At } from '../../geometry/vec3.ts';
import { BLURS, blurOf } from '../../prepare/panorama.ts';
import type { Frame, Gradient, Panorama, PreparedTexture } from '../../prepare/prepared.ts';
import { bilinear } from './texture.ts';

/** The mean radiance, weighted by cosine, that the environment brings to a surface. */
export function environmentOn({ lighting, panorama }: Frame, normal: Vec3): Vec3 {
  if (!panorama) return along(lighting.environment, (2 / 3) * normal[1]);
  return panoramaAt(panorama, panorama.blurred, BLURS - 1, uvOf(panorama, normal));
}

/** The environment in a blurred mirror. */
export function environmentIn({ lighting, panorama }: Frame, direction: Vec3, roughness: number): Vec3 {
  if (!panorama) return along(lighting.environment, direction[1]);
  const blur = blurOf(roughness);
  const index = Math.min(Math.floor(blur), BLURS - 1);
  const uv = uvOf(panorama, direction);
  const finer =
    index === 0 ? panoramaAt(panorama, panorama.sharp, 0, uv) : panoramaAt(panorama, panorama.blurred, index - 1, uv);
  return mix(finer, panoramaAt(panorama, panorama.blurred, index, uv), blur - index);
}

/** What a mirrored or refracted ray sees if it hits nothing, or is not traced. */
export function surroundings({ lighting, panorama }: Frame, direction: Vec3): Vec3 {
  if (!panorama) return along(lighting.surroundings, direction[1]);
  return panoramaAt(panorama, panorama.sharp, 0, uvOf(panorama, direction));
}

/** The same for a ray that stands for a blurred bundle. The blur spares it the noise of a small, bright sun. */
export function surroundingsIn(frame: Frame, direction: Vec3, roughness: number): Vec3 {
  return frame.panorama && roughness > 0
    ? environmentIn(frame, direction, 0.7 * roughness)
    : surroundings(frame, direction);
}

export const along = ({ bottom, top }: Gradient, y: number): Vec3 => mix(bottom, top, 0.5 + y / 2);

export function uvOf({ turn }: Panorama, [x, y, z]: Vec3): Vec2 {
  return [Math.atan2(x, -z) / (2 * Math.PI) + 0.5 + turn, Math.atan2(Math.sqrt(x * x + z * z), y) / Math.PI];
}

/** A blurred copy has its first and last rows on the poles. */
function panoramaAt({ gain, blurred }: Panorama, texture: PreparedTexture, level: number, [u, v]: Vec2): Vec3 {
  const inset = texture === blurred ? (0.5 - v) / (texture.height >> level) : 0;
  return scale(vec3At(bilinear([0, 0, 0, 0], texture, level, [u, v + inset], ['repeat', 'clamp'], false, 1), 0), gain);
}
