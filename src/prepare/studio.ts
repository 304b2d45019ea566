import { add, addScaled, clamp, mix, negate, normalize, scale, splat, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { Picture } from '../image/picture.ts';
import { toLinear } from '../scene/color.ts';
import type { Basis } from './framing.ts';
import type { Gradient, PreparedLight } from './prepared.ts';

/** `from` is [right, up, toward the viewer]. */
const RIG: readonly { from: Vec3; intensity: Vec3 }[] = [
  // A warm key, high on the left.
  { from: [-0.64, 0.62, 0.5], intensity: [2.7, 2.55, 2.3] },
  // A cool fill, low on the right.
  { from: [0.8, -0.05, 0.55], intensity: [0.3, 0.35, 0.44] },
  // A rim from behind, which parts the outline from the backdrop.
  { from: [0.65, 0.45, -0.7], intensity: [1.3, 1.35, 1.45] },
];

export const STUDIO_ENVIRONMENT: Gradient = { top: [0.3, 0.32, 0.36], bottom: [0.07, 0.062, 0.056] };
export const STUDIO_BACKDROP: Gradient = { top: toLinear('#4a5261'), bottom: toLinear('#1e2128') };

export function studioLights({ right, up, forward }: Basis): PreparedLight[] {
  return RIG.map(({ from: [x, y, z], intensity }, index) => ({
    kind: 'directional',
    position: ZERO,
    direction: negate(normalize(addScaled(addScaled(scale(right, x), up, y), forward, -z))),
    intensity,
    falloff: [1, 0, 0],
    cone: [0, 1],
    // The others stand for broad lamps, which leave no edge.
    shadows: index === 0,
    radius: 0,
  }));
}

const ROOM: Record<'floor' | 'ceiling', Vec3> = { floor: [0.14, 0.125, 0.11], ceiling: [0.42, 0.44, 0.48] };

/** Soft boxes, by turn from -z and height in degrees, with their half sizes and radiance. */
const SOFT_BOXES = [
  { at: [-150, 42], half: [24, 14], radiance: 5 },
  { at: [105, 16], half: [9, 24], radiance: 4 },
  { at: [-50, 24], half: [8, 20], radiance: 2.5 },
  { at: [20, 55], half: [30, 8], radiance: 2.5 },
  { at: [170, 8], half: [14, 9], radiance: 2 },
];

let room: Picture | undefined;

/** The studio's environment with something in it, for scenes that have surfaces to reflect it. */
export function studioRoom(): Picture {
  if (room) return room;
  const [width, height] = [256, 128];
  const texels = new Float32Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    const lift = 90 - (180 * (y + 0.5)) / height;
    const walls = mix(
      ROOM.floor,
      ROOM.ceiling,
      0.5 + 0.3 * Math.sin((lift * Math.PI) / 180) + 0.2 * clamp(lift / 6, -1, 1),
    );
    for (let x = 0; x < width; x++) {
      const turn = (360 * (x + 0.5)) / width - 180;
      let glow = 0;
      for (const { at, half, radiance } of SOFT_BOXES) {
        glow +=
          radiance * clamp(Math.min(half[0] - Math.abs(turn - at[0]), half[1] - Math.abs(lift - at[1])) / 4, 0, 1);
      }
      texels.set(add(walls, splat(glow)), 4 * (y * width + x));
    }
  }
  room = { width, height, texels };
  return room;
}
