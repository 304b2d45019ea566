import { areaAlong } from '../../geometry/triangles.ts';
import { List } from '../list.ts';
import { ABSENT, type Attributes, type Batch, CORNER_SIZE, MAX_SEARCH } from './meshes.ts';

/** A corner without a normal holds its smoothing group there instead, as a number below ABSENT. */
export const smoothingKey = (group: number): number => ABSENT - 1 - group;
const FLAT = smoothingKey(0);

/**
 * Replaces smoothing groups by normals: at each position, that of the group's faces about it, weighted by area.
 * A group stays smooth across texture seams and changes of material.
 */
export function resolveSmoothing({ positions, normals }: Attributes, batches: readonly Batch[]): void {
  const sums = new Sums(positions.length / 3);
  const firstNormal = normals.length / 3;
  const area = new Float64Array(3);
  for (const { corners } of batches.filter(({ kind }) => kind === 'triangles')) {
    const { items, length } = corners;
    for (let at = 0; at < length; at += 3 * CORNER_SIZE) {
      const [b, c] = [at + CORNER_SIZE, at + 2 * CORNER_SIZE];
      if (Math.min(items[at + 2], items[b + 2], items[c + 2]) >= ABSENT) continue;
      for (let axis = 0; axis < 3; axis++) {
        area[axis] = areaAlong(axis, positions.items, 3 * items[at], 3 * items[b], 3 * items[c]);
      }
      let own: number | undefined;
      for (let corner = at; corner <= c; corner += CORNER_SIZE) {
        const key = items[corner + 2];
        if (key >= ABSENT) continue;
        if (key === FLAT) own ??= sums.start(FLAT, ABSENT);
        const sum = key === FLAT && own !== undefined ? own : sums.find(items[corner], key);
        for (let axis = 0; axis < 3; axis++) sums.vectors.items[3 * sum + axis] += area[axis];
        items[corner + 2] = firstNormal + sum;
      }
    }
  }
  const { items, length } = sums.vectors;
  for (let at = 0; at < length; at += 3) {
    const size = Math.hypot(items[at], items[at + 1], items[at + 2]);
    for (let axis = 0; axis < 3; axis++) normals.push(items[at + axis] / size || 0);
  }
}

/** One vector for each position and group. Those of one position form a chain from `latest`. */
class Sums {
  readonly vectors = new List(Float64Array);
  private readonly keys = new List(Int32Array);
  private readonly earlier = new List(Int32Array);
  private readonly latest: Int32Array;

  constructor(positions: number) {
    this.latest = new Int32Array(positions).fill(ABSENT);
  }

  find(position: number, key: number): number {
    let sum = this.latest[position];
    for (let tried = 0; sum !== ABSENT && tried < MAX_SEARCH; tried++, sum = this.earlier.items[sum]) {
      if (this.keys.items[sum] === key) return sum;
    }
    this.latest[position] = this.start(key, this.latest[position]);
    return this.latest[position];
  }

  start(key: number, earlier: number): number {
    this.keys.push(key);
    this.earlier.push(earlier);
    for (let axis = 0; axis < 3; axis++) this.vectors.push(0);
    return this.keys.length - 1;
  }
}
