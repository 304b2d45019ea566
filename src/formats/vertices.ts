import { describeAt, InputError } from '../errors.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { SRGB_BYTES } from '../image/mipmaps.ts';
import { srgbToLinear } from '../image/srgb.ts';
import type { ReadContext } from './models.ts';

/**
 * Turns sRGB colours with alpha into linear fractions, in place. NaN stands for a value that the file does not give.
 * Files do not state their range, so it is the first of 1, 255 and 65535, from `least` up, that holds every value.
 */
export function linearizeColors(colors: Float32Array, least = 1): Float32Array {
  let [brightest, mostOpaque] = [0, 0];
  for (let at = 0; at < colors.length; at++) {
    if (at % 4 === 3) mostOpaque = Math.max(mostOpaque, colors[at] || 0);
    else brightest = Math.max(brightest, colors[at] || 0);
  }
  // Rounding leaves some fractions a little above 1.
  const rangeOf = (largest: number): number => Math.max(least, largest < 2 ? 1 : largest < 256 ? 255 : 65535);
  const [range, alphaRange] = [rangeOf(brightest), rangeOf(mostOpaque)];
  for (let at = 0; at < colors.length; at++) {
    const value = Math.max(colors[at], 0);
    // Scanners that have no alpha write zero throughout.
    if (Number.isNaN(value) || (at % 4 === 3 && mostOpaque === 0)) colors[at] = 1;
    else if (at % 4 === 3) colors[at] = Math.min(value / alphaRange, 1);
    else colors[at] = (range === 255 && SRGB_BYTES[value]) || srgbToLinear(Math.min(value / range, 1));
  }
  return colors;
}

const sizeOf = ({ indices, lines, points }: Mesh): number =>
  indices.length / 3 + (lines?.length ?? 0) / 2 + (points?.length ?? 0);

export const isEmpty = (mesh: Mesh): boolean => sizeOf(mesh) === 0;

/** Drops whatever touches a vertex that is not finite, with one warning. Something must be left. */
export function keepFinite(meshes: readonly Mesh[], { file, warn }: ReadContext): Mesh[] {
  const kept = meshes.map(finitePart);
  const dropped = meshes.reduce((sum, mesh, index) => sum + sizeOf(mesh) - sizeOf(kept[index]), 0);
  if (kept.every(isEmpty)) {
    throw new InputError(`has no faces, lines or points${dropped ? ' with finite vertices' : ''}`, { file });
  }
  if (dropped) warn(describeAt({ file }, `dropped ${dropped} face(s) or point(s) with a vertex that is not finite`));
  return kept;
}

function finitePart(mesh: Mesh): Mesh {
  const { positions, indices, lines, points } = mesh;
  let unsound: Uint8Array | undefined;
  for (let at = 0; at < positions.length; at++) {
    if (Number.isFinite(positions[at])) continue;
    unsound ??= new Uint8Array(positions.length / 3);
    unsound[Math.floor(at / 3)] = 1;
  }
  if (!unsound) return mesh;
  const keep = (list: Uint32Array, size: number): Uint32Array => {
    const kept = new Uint32Array(list.length);
    let length = 0;
    for (let at = 0; at < list.length; at += size) {
      let isSound = true;
      for (let i = 0; i < size; i++) {
        kept[length + i] = list[at + i];
        isSound &&= !unsound[list[at + i]];
      }
      if (isSound) length += size;
    }
    return kept.slice(0, length);
  };
  return {
    ...mesh,
    positions: positions.map((value) => (Number.isFinite(value) ? value : 0)),
    indices: keep(indices, 3),
    ...(lines && { lines: keep(lines, 2) }),
    ...(points && { points: keep(points, 1) }),
  };
}
