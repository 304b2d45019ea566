// Spares the work on instances that earlier batches hide. The shader is raster/occlude.wgsl.

import { negate, type Vec2, vec3At } from '../../geometry/vec3.ts';
import { boundsReach } from '../../prepare/measure.ts';
import type { Frame } from '../../prepare/prepared.ts';
import type { Draw } from './batches.ts';
import type { Scissor } from './regions.ts';

export type Suspect = { draw: number; corner: Vec2; size: Vec2; nearness: number };

/** Looking costs more than it can save if a draw has few triangles, or far more pixels. The limit keeps its loop short. */
const FEWEST_TRIANGLES = 64;
const PIXELS_PER_TRIANGLE = 4;
const MOST_PIXELS = 2 ** 18;
/** These cover what single precision rounds away. */
const PIXEL_MARGIN = 2;
const NEARNESS_MARGIN = { share: 1e-3, least: 1e-6 };

export function frontToBack({ camera, instances }: Frame, chosen: readonly number[]): number[] {
  const backward = negate(vec3At(camera.depthPlane, 0));
  const reaches = instances.map(({ bounds }) => boundsReach(bounds, backward));
  return chosen.toSorted((a, b) => reaches[b] - reaches[a]);
}

/** The draws that are worth a look. */
export function suspectsAmong(frame: Frame, draws: readonly Draw[], { scissorLow, scissorHigh }: Scissor): Suspect[] {
  return draws.flatMap(({ instance, items }, draw) => {
    const corners = items < FEWEST_TRIANGLES ? null : screenCorners(frame, instance);
    if (!corners) return [];
    const [xs, ys, nearnesses] = [0, 1, 2].map((axis) => corners.map((corner) => corner[axis]));
    const [[left, width], [top, height]] = [xs, ys].map((places, axis) => {
      const low = Math.max(Math.floor(Math.min(...places)) - PIXEL_MARGIN, scissorLow[axis]);
      const high = Math.min(Math.ceil(Math.max(...places)) + PIXEL_MARGIN, scissorHigh[axis]);
      return [low, Math.max(high - low + 1, 0)];
    });
    if (width * height > Math.min(PIXELS_PER_TRIANGLE * items, MOST_PIXELS)) return [];
    const nearness = Math.max(...nearnesses, 0) * (1 + NEARNESS_MARGIN.share) + NEARNESS_MARGIN.least;
    return [{ draw, corner: [left, top], size: [width, height], nearness }];
  });
}

/** The corners of an instance's bounds, in pixels and nearness. Null if one is not beyond the near plane. */
function screenCorners(
  { camera: { toClip }, settings: { size }, instances }: Frame,
  instance: number,
): number[][] | null {
  const { min, max } = instances[instance].bounds;
  const clips = Array.from({ length: 8 }, (_, corner) => {
    const [x, y, z] = [0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]);
    return [0, 1, 2, 3].map((row) => toClip[row] * x + toClip[4 + row] * y + toClip[8 + row] * z + toClip[12 + row]);
  });
  if (clips.some(([, , z, w]) => w <= 0 || z > w)) return null;
  return clips.map(([x, y, z, w]) => [x / w + size[0] / 2, y / w + size[1] / 2, z / w]);
}
