import type { Mesh } from '../../geometry/mesh.ts';
import { linearizeColors } from '../vertices.ts';
import type { Name, Table } from './tables.ts';

export type Vertices = Pick<Mesh, 'positions' | 'normals' | 'uvs' | 'colors'>;

export function verticesOf(table: Table): Vertices {
  const { nx, ny, nz, u, v } = table.columns;
  const colors = colorsOf(table);
  return {
    positions: interleave(table, ['x', 'y', 'z'], Float64Array),
    ...(nx && ny && nz && { normals: interleave(table, ['nx', 'ny', 'nz'], Float32Array) }),
    ...(u && v && { uvs: flipV(interleave(table, ['u', 'v'], Float32Array)) }),
    ...(colors && { colors }),
  };
}

/** Of vertices or of faces. */
export function colorsOf(table: Table): Float32Array | undefined {
  const { red, green, blue } = table.columns;
  if (!(red && green && blue)) return undefined;
  const colors = interleave(table, ['red', 'green', 'blue', 'alpha'], Float32Array);
  return linearizeColors(colors, red.type.startsWith('float') ? 1 : 255);
}

/** The file's v runs up from the bottom of the picture, and ours down from its top. */
export function flipV(uvs: Float32Array): Float32Array {
  for (let at = 1; at < uvs.length; at += 2) uvs[at] = 1 - uvs[at];
  return uvs;
}

/** A column that is absent gives NaN. */
function interleave<Items extends Float32Array | Float64Array>(
  { count, columns }: Table,
  names: Name[],
  Kind: new (length: number) => Items,
): Items {
  const target = new Kind(names.length * count);
  names.forEach((name, slot) => {
    const source = columns[name]?.values.items;
    for (let row = 0; row < count; row++) target[names.length * row + slot] = source ? source[row] : Number.NaN;
  });
  return target;
}

/** The entries of `source`, each of `size` numbers, that `indices` name. */
export function pick<Items extends Float32Array | Float64Array>(
  source: ArrayLike<number>,
  size: number,
  indices: Uint32Array,
  Kind: new (length: number) => Items,
): Items {
  const target = new Kind(size * indices.length);
  for (let at = 0; at < indices.length; at++) {
    for (let i = 0; i < size; i++) target[size * at + i] = source[size * indices[at] + i];
  }
  return target;
}
