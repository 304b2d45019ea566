import { addScaled, negate, normalize, scale, type Vec3, ZERO } from '../geometry/vec3.ts';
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
  return RIG.map(({ from: [x, y, z], intensity }) => ({
    kind: 'directional',
    position: ZERO,
    direction: negate(normalize(addScaled(addScaled(scale(right, x), up, y), forward, -z))),
    intensity,
    falloff: [1, 0, 0],
    cone: [0, 1],
  }));
}
