// Groups neighbouring triangles, so that the rasteriser can skip many with one test. See raster/cull.wgsl.

import { areaAlong } from './triangles.ts';

/** Triangles in a cluster. */
export const CLUSTER = 32;

const AXIS_BITS = 10;
const DIGIT_BITS = 10;

/** Sorts some triangles, in place, along a Morton curve through their first corners. */
export function sortByPlace(triangles: Uint32Array, positions: Float32Array, indices: Uint32Array): void {
  if (triangles.length <= CLUSTER) return;
  let codes: Uint32Array = mortonCodes(triangles, positions, indices);
  let order = triangles;
  let [nextCodes, nextOrder]: Uint32Array[] = [codes, order].map(({ length }) => new Uint32Array(length));
  for (let shift = 0; shift < 3 * AXIS_BITS; shift += DIGIT_BITS) {
    const starts = new Uint32Array(2 ** DIGIT_BITS + 1);
    const mask = 2 ** DIGIT_BITS - 1;
    for (let i = 0; i < codes.length; i++) starts[((codes[i] >>> shift) & mask) + 1]++;
    for (let digit = 0; digit < mask; digit++) starts[digit + 1] += starts[digit];
    for (let i = 0; i < codes.length; i++) {
      const to = starts[(codes[i] >>> shift) & mask]++;
      nextCodes[to] = codes[i];
      nextOrder[to] = order[i];
    }
    [codes, nextCodes, order, nextOrder] = [nextCodes, codes, nextOrder, order];
  }
  triangles.set(order);
}

function mortonCodes(triangles: Uint32Array, positions: Float32Array, indices: Uint32Array): Uint32Array {
  let reach = 1e-30;
  for (let i = 0; i < positions.length; i++) reach = Math.max(reach, Math.abs(positions[i]));
  const cells = 2 ** (AXIS_BITS - 1) - 0.5;
  const codes = new Uint32Array(triangles.length);
  for (let i = 0; i < triangles.length; i++) {
    const at = 3 * indices[3 * triangles[i]];
    for (let axis = 0; axis < 3; axis++) codes[i] |= SPREAD[(cells * (1 + positions[at + axis] / reach)) | 0] << axis;
  }
  return codes;
}

/** Each number with two zeros after each of its bits. */
const SPREAD = Uint32Array.from({ length: 2 ** AXIS_BITS }, (_, cell) => Number.parseInt(cell.toString(2), 8));

/** Lists with three numbers for each cluster, or in `cones` four. */
export interface ClusterBounds {
  readonly centres: Float32Array;
  readonly halfSizes: Float32Array;
  /** An axis, and the sine of the widest angle from it to a face's normal. It is over 1 if they face all ways. */
  readonly cones: Float32Array;
}

/** Bounds each CLUSTER of the listed triangles. */
export function boundClusters(triangles: Uint32Array, positions: Float32Array, indices: Uint32Array): ClusterBounds {
  const count = Math.ceil(triangles.length / CLUSTER);
  const [centres, halfSizes, cones] = [3, 3, 4].map((width) => new Float32Array(width * count));
  const corners = new Float64Array(9 * CLUSTER);
  for (let cluster = 0; cluster < count; cluster++) {
    const end = 9 * Math.min(CLUSTER, triangles.length - CLUSTER * cluster);
    for (let to = 0, member = CLUSTER * cluster; to < end; member++) {
      for (let corner = 0; corner < 3; corner++, to += 3) {
        const from = 3 * indices[3 * triangles[member] + corner];
        corners[to] = positions[from];
        corners[to + 1] = positions[from + 1];
        corners[to + 2] = positions[from + 2];
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      let low = corners[axis];
      let high = low;
      for (let i = axis; i < end; i += 3) {
        if (corners[i] < low) low = corners[i];
        if (corners[i] > high) high = corners[i];
      }
      centres[3 * cluster + axis] = (low + high) / 2;
      halfSizes[3 * cluster + axis] = (high - low) / 2;
    }
    cones.set(coneOf(corners, end), 4 * cluster);
  }
  return { centres, halfSizes, cones };
}

const ALL_WAYS = [0, 0, 0, 2];
const normals = new Float64Array(3 * CLUSTER);

function coneOf(corners: Float64Array, end: number): number[] {
  let [count, sumX, sumY, sumZ] = [0, 0, 0, 0];
  for (let a = 0; a < end; a += 9) {
    const x = areaAlong(0, corners, a, a + 3, a + 6);
    const y = areaAlong(1, corners, a, a + 3, a + 6);
    const z = areaAlong(2, corners, a, a + 3, a + 6);
    const size = Math.sqrt(x * x + y * y + z * z);
    if (size === 0) continue;
    sumX += normals[count++] = x / size;
    sumY += normals[count++] = y / size;
    sumZ += normals[count++] = z / size;
  }
  const size = Math.sqrt(sumX * sumX + sumY * sumY + sumZ * sumZ);
  let cosine = 1;
  for (let i = 0; i < count; i += 3) {
    cosine = Math.min(cosine, (normals[i] * sumX + normals[i + 1] * sumY + normals[i + 2] * sumZ) / size);
  }
  return size > 0 && cosine > 0 ? [sumX / size, sumY / size, sumZ / size, Math.sqrt(1 - cosine * cosine)] : ALL_WAYS;
}
