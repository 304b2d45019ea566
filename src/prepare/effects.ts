// What the steps that help to read a picture need to know.

import { length, mix, type Vec3, ZERO } from '../geometry/vec3.ts';
import { toLinear } from '../scene/color.ts';
import { distributes } from './materials.ts';
import { memoLast } from './memo.ts';
import type { Frame } from './prepared.ts';

export function cueColorOf({ settings: { depthCueColor }, lighting: { background } }: Frame): Vec3 {
  if (depthCueColor !== undefined) return toLinear(depthCueColor);
  return background ? mix(background.top, background.bottom, 0.5) : ZERO;
}

/** Flips the top bit of each channel, whether it has one, four or eight. */
export const HIGHLIGHT_BITS = 0x85;

const WIDEST_BLUR = 40;
const MOST_TAPS = 400;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Depth of field from the depth buffer, where no rays are spread over the lens. */
export interface Defocus {
  /** A point's circle has a radius of `gain`·(1/focus - 1/depth) pixels, negative in front, and at most `widest`. */
  readonly gain: number;
  readonly widest: number;
  /** Pixels spread evenly over the widest circle, from its centre out: right, down, distance, and the area it stands for. */
  readonly taps: readonly (readonly number[])[];
}

export function defocusOf({ settings, camera }: Frame): Defocus | null {
  if (camera.aperture === 0 || settings.show !== 'color' || distributes(settings)) return null;
  const gain = camera.aperture / length(camera.rayDirection.perX);
  const most = gain * Math.max(1 / camera.focus, 1 / camera.depthRange[0] - 1 / camera.focus);
  const widest = Math.min(Math.ceil(most), WIDEST_BLUR);
  return { gain, widest, taps: spiral(widest) };
}

/** Every pixel near the centre, where small circles need them, and a spiral beyond. */
const spiral = memoLast((radius: number): number[][] => {
  const dense = Math.min(radius, 4) + 0.5;
  const square = Array.from({ length: 81 }, (_, i) => [(i % 9) - 4, Math.floor(i / 9) - 4]);
  const near = square.map(([x, y]) => [x, y, Math.hypot(x, y), 1]).filter((tap) => tap[2] < dense);
  const ring = (radius + 0.5) ** 2 - dense * dense;
  const count = Math.min(Math.ceil(1.5 * ring), MOST_TAPS - near.length);
  const far = Array.from({ length: count }, (_, i) => {
    const distance = Math.sqrt(dense * dense + (ring * (i + 0.5)) / count);
    const [x, y] = [Math.cos, Math.sin].map((wave) => Math.round(distance * wave(i * GOLDEN_ANGLE)));
    return [x, y, Math.hypot(x, y), (Math.PI * ring) / count];
  });
  return [...near, ...far];
});
