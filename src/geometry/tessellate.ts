// A parametric surface's mesh. Its lines of u and of v crowd where it bends, but each runs from side to side, so no
// triangle ends on another's edge, and sides that meet have the same points.

import type { Cell } from './epiped.ts';
import type { Mesh } from './mesh.ts';
import type { Sheet } from './sheet.ts';
import { cross, distance, dot, length, mix, normalize, scale, sub, type Vec3, vec3At } from './vec3.ts';

/** As a share of the surface's size. */
const TOLERANCE = 2.5e-4;
const MOST_VERTICES = 60000;
const FEWEST_LINES = 8;

/** For u and for v, the shares of its range at which the lines lie, in order. */
export type Lines = readonly (readonly number[])[];

export const evenLines = (count: number): number[] => Array.from({ length: count + 1 }, (_, i) => i / count);
const countOf = ([s, t]: Lines): number => s.length * t.length;
const sorted = (shares: readonly number[]): number[] => [...new Set(shares)].sort((a, b) => a - b);

/** Starts from the borders of the tree's leaves, which have found every spike, and halves the gaps that still err. */
export function linesOf(sheet: Sheet, leaves: readonly Cell[]): Lines {
  const twisted = [0, 1].map((axis) => isTwisted(sheet, axis));
  const even = (lines: Lines): Lines =>
    lines.map((shares, axis) => sorted(twisted[axis] ? [...shares, ...shares.map((share) => 1 - share)] : shares));
  let lines = even(
    [leaves.flatMap(({ s }) => s), leaves.flatMap(({ t }) => t)].map((shares) => [
      ...shares,
      ...evenLines(FEWEST_LINES),
    ]),
  );
  for (let steps = 2 ** 20; countOf(lines) > MOST_VERTICES; steps /= 2) {
    const longer = Number(lines[1].length > lines[0].length);
    lines = lines.map((shares, axis) =>
      axis === longer || steps > 256 ? shares.filter((share) => Number.isInteger(share * steps)) : shares,
    );
  }
  let measured: Lines = [[], []];
  for (let tolerance = TOLERANCE * sheet.size; ; ) {
    const errors = errorsOf(sheet, lines, measured);
    measured = lines;
    const refined = (): Lines =>
      even(
        lines.map((shares, axis) => [
          ...shares,
          ...shares.slice(1).flatMap((share, i) => (errors[axis][i] > tolerance ? [(shares[i] + share) / 2] : [])),
        ]),
      );
    while (countOf(refined()) > MOST_VERTICES) tolerance *= 2;
    if (countOf(refined()) === countOf(lines)) return lines;
    lines = refined();
  }
}

/** Whether the two sides along which this parameter runs meet end to start, as on a Möbius strip. */
function isTwisted(sheet: Sheet, axis: number): boolean {
  const [a, b] = [
    [0.3, 0],
    [0.7, 1],
  ].map(([along, side]) => (axis === 0 ? sheet.pointAt(along, side) : sheet.pointAt(side, along)));
  return distance(a, b) < 1e-6 * sheet.size;
}

/**
 * For each gap between lines, how far the surface lies from the triangles in it, at the middles of their edges. A cell
 * that the `measured` lines had as well has passed already.
 */
function errorsOf(sheet: Sheet, [ss, ts]: Lines, measured: Lines): Float64Array[] {
  const errors = [ss, ts].map((shares) => new Float64Array(shares.length));
  const [oldS, oldT] = [ss, ts].map((shares, axis) => {
    const old = new Set(measured[axis]);
    return shares.map((share, i) => old.has(share) && old.has(shares[i + 1] ?? share));
  });
  const points = new Array<Vec3 | undefined>(ss.length * ts.length);
  const pointAt = (i: number, j: number): Vec3 => (points[j * ss.length + i] ??= sheet.pointAt(ss[i], ts[j]));
  const errorAt = (s: number, t: number, a: Vec3, b: Vec3): number => {
    const values = sheet.at(s, t);
    const off = sub(vec3At(values, 0), mix(a, b, 0.5));
    // Sliding along the surface is no error, but it is along a border.
    const isBorder = s === 0 || s === 1 || t === 0 || t === 1;
    return isBorder ? length(cross(off, normalize(sub(b, a)))) : Math.abs(dot(off, normalOf(values)));
  };
  for (let j = 0; j < ts.length; j++) {
    for (let i = 0; i < ss.length; i++) {
      if (oldS[i] && oldT[j]) continue;
      const s = (ss[i] + ss[i + 1]) / 2;
      const t = (ts[j] + ts[j + 1]) / 2;
      const across = s >= 0 ? errorAt(s, ts[j], pointAt(i, j), pointAt(i + 1, j)) : 0;
      const along = t >= 0 ? errorAt(ss[i], t, pointAt(i, j), pointAt(i, j + 1)) : 0;
      const twist = s + t >= 0 ? errorAt(s, t, pointAt(i, j), pointAt(i + 1, j + 1)) - across - along : 0;
      if (ss[i + 1] - ss[i] > 2 ** -20) errors[0][i] = Math.max(errors[0][i], across, twist);
      if (ts[j + 1] - ts[j] > 2 ** -20) errors[1][j] = Math.max(errors[1][j], along, twist);
    }
  }
  return errors;
}

const normalOf = (values: readonly number[]): Vec3 =>
  normalize(cross(normalize(vec3At(values, 1)), normalize(vec3At(values, 2))));

/** Normals come from the derivatives. Its front is the side of their cross product, unless it is `flipped`. */
export function meshOfSheet(sheet: Sheet, [ss, ts]: Lines, flipped: boolean): Mesh {
  const count = ss.length * ts.length;
  const [positions, normals, uvs] = [
    new Float64Array(3 * count),
    new Float32Array(3 * count),
    new Float32Array(2 * count),
  ];
  // Rounding makes the points of a seam or a pole one.
  const grain = 2 ** (Math.ceil(Math.log2(sheet.size)) - 23);
  for (let vertex = 0; vertex < count; vertex++) {
    const [s, t] = [ss[vertex % ss.length], ts[Math.floor(vertex / ss.length)]];
    const values = sheet.at(s, t);
    for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = Math.round(values[axis] / grain) * grain;
    normals.set(scale(normalOf(values), flipped ? -1 : 1), 3 * vertex);
    uvs.set([s, 1 - t], 2 * vertex);
  }
  const indices: number[] = [];
  for (let corner = 0; corner < count - ss.length; corner++) {
    if (corner % ss.length === ss.length - 1) continue;
    const [right, far, above] = [corner + 1, corner + ss.length + 1, corner + ss.length];
    indices.push(...(flipped ? [corner, far, right, corner, above, far] : [corner, right, far, corner, far, above]));
  }
  return { positions, normals, uvs, indices: new Uint32Array(indices) };
}

/** Whether the cross product of the derivatives points into the surface, if that is closed or nearly so. */
export function facesInward(sheet: Sheet): boolean {
  const steps = evenLines(48)
    .slice(1)
    .map((share) => share - 0.0078);
  const samples = steps.flatMap((s) => steps.map((t) => sheet.at(s, t)));
  const mean = scale(
    samples.reduce<Vec3>((sum, values) => [sum[0] + values[0], sum[1] + values[1], sum[2] + values[2]], [0, 0, 0]),
    1 / samples.length,
  );
  let [volume, area] = [0, 0];
  let opening: Vec3 = [0, 0, 0];
  for (const values of samples) {
    const facing = cross(vec3At(values, 1), vec3At(values, 2));
    volume += dot(facing, sub(vec3At(values, 0), mean));
    area += length(facing);
    opening = sub(opening, facing);
  }
  return length(opening) < 0.3 * area && volume < -1e-3 * area * sheet.size;
}
