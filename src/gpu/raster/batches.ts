import type { Band } from '../../backend.ts';
import type { Bounds } from '../../geometry/bounds.ts';
import { negate, vec3At } from '../../geometry/vec3.ts';
import { levelOf } from '../../prepare/levels.ts';
import { boundsReach } from '../../prepare/measure.ts';
import type { Frame } from '../../prepare/prepared.ts';

/** As in raster/batch.wgsl. */
export type Draw = {
  instance: number;
  firstTriangle: number;
  firstSlot: number;
  slots: number;
  firstItem: number;
  items: number;
};

export interface Batch {
  readonly draws: Draw[];
  /** Vertices to project and triangles to draw, with the gaps between draws. */
  slots: number;
  items: number;
  triangles: number;
}

/** A batch takes no more vertices than this, unless one mesh has more. */
const MOST_SLOTS = 2 ** 21;

/** Those that may show in a band. */
export function instancesIn(frame: Frame, band: Band): number[] {
  const planes = frustumOf(frame, band);
  return (frame.only ?? [...frame.instances.keys()]).filter(
    (i) => !planes.some((plane) => liesOutside(frame.instances[i].bounds, plane)),
  );
}

/** What is near hides more of what follows. */
export function frontToBack({ camera, instances }: Frame, chosen: readonly number[]): number[] {
  const backward = negate(vec3At(camera.depthPlane, 0));
  const reaches = instances.map(({ bounds }) => boundsReach(bounds, backward));
  return chosen.toSorted((a, b) => reaches[b] - reaches[a]);
}

/** Deals instances into batches of at most `mostItems` triangles. A draw takes up each `cluster` that it touches. */
export function batchesOf(frame: Frame, instances: readonly number[], mostItems: number, cluster = 1): Batch[] {
  const padded = (count: number): number => Math.ceil(count / cluster) * cluster;
  const batches: Batch[] = [];
  for (const instance of instances) {
    const { vertices: slots, triangles, firstTriangle: start } = levelOf(frame, instance);
    for (let firstTriangle = start; firstTriangle < start + triangles; firstTriangle += mostItems) {
      const items = Math.min(mostItems, start + triangles - firstTriangle);
      let batch = batches.at(-1);
      if (!batch || batch.triangles + items > mostItems || batch.slots + slots > MOST_SLOTS) {
        batch = { draws: [], slots: 0, items: 0, triangles: 0 };
        batches.push(batch);
      }
      batch.draws.push({ instance, firstTriangle, firstSlot: batch.slots, slots, firstItem: batch.items, items });
      batch.slots += padded(slots);
      batch.items += padded((firstTriangle % cluster) + items);
      batch.triangles += items;
    }
  }
  return batches;
}

/** Each plane is [a, b, c, d], with a·x + b·y + c·z + d positive inside. The sides lie a pixel wide of the band. */
function frustumOf({ camera: { toClip }, settings: { size } }: Frame, band: Band): number[][] {
  const side = size[0] / 2 + 1;
  const top = band.top - size[1] / 2 - 1;
  const bottom = top + band.height + 2;
  const inClipSpace = [
    [1, 0, 0, side],
    [-1, 0, 0, side],
    [0, 1, 0, -top],
    [0, -1, 0, bottom],
    [0, 0, 1, 0],
    [0, 0, -1, 1],
  ];
  return inClipSpace.map((plane) =>
    [0, 4, 8, 12].map((column) => plane.reduce((sum, weight, row) => sum + weight * toClip[column + row], 0)),
  );
}

function liesOutside({ min, max }: Bounds, [a, b, c, d]: number[]): boolean {
  return a * (a > 0 ? max : min)[0] + b * (b > 0 ? max : min)[1] + c * (c > 0 ? max : min)[2] + d < 0;
}
