import { describeAt } from '../../errors.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { sequence } from '../../geometry/triangles.ts';
import { checkCount } from '../limits.ts';
import { List } from '../list.ts';
import type { ReadContext } from '../models.ts';
import { triangulateFace } from '../triangulate.ts';
import { colorsOf, flipV, pick, type Vertices } from './attributes.ts';
import { type Column, RESTART, type Table } from './tables.ts';

/** For each corner of each triangle: its vertex and, where faces have attributes, its face and its pair of UVs. */
class Corners {
  readonly vertices = new List(Uint32Array);
  readonly faces = new List(Uint32Array);
  readonly uvs = new List(Float32Array);
}

/** A mesh for each texture that the faces use, by its number. */
export function meshesOfFaces(table: Table, vertices: Vertices, { file, warn }: ReadContext): Map<number, Mesh> {
  const { corners: column, texcoord, texnumber } = table.columns;
  if (!column) return new Map();
  const { items } = column.values;
  const starts = column.starts.items;
  checkCount('triangles', column.values.length - 2 * table.count, { file });
  // Programs that write both kinds of colour leave the unused one uniform.
  const faceColors = vertices.colors && varies(vertices.colors) ? undefined : colorsOf(table);
  const colors = faceColors && (!vertices.colors || varies(faceColors)) ? faceColors : undefined;
  const hasUvs = texcoord !== undefined && texcoord.values.length > 0;

  const groups = new Map<number, Corners>();
  let skipped = 0;
  for (let face = 0; face < table.count; face++) {
    const [first, count] = [starts[face], starts[face + 1] - starts[face]];
    if (count < 3) {
      skipped++;
      continue;
    }
    const texture = texnumber?.values.items[face] ?? 0;
    let group = groups.get(texture);
    if (!group) {
      group = new Corners();
      groups.set(texture, group);
    }
    for (const corner of triangulateFace(vertices.positions, items, first, count)) {
      group.vertices.push(items[first + corner]);
      if (colors) group.faces.push(face);
      if (hasUvs) for (let axis = 0; axis < 2; axis++) group.uvs.push(itemOf(texcoord, face, 2 * corner + axis));
    }
  }
  if (skipped) warn(describeAt({ file }, `skipped ${skipped} face(s) with fewer than 3 vertices`));
  const isShared = !colors && !hasUvs && groups.size === 1;
  const meshOf = (group: Corners): Mesh =>
    isShared ? { ...vertices, indices: group.vertices.toArray() } : separate(vertices, group, colors);
  return new Map([...groups].map(([texture, group]) => [texture, meshOf(group)]));
}

const varies = (colors: Float32Array): boolean => colors.some((value, at) => value !== colors[at % 4]);

/** Zero beyond the end of the row's list. */
function itemOf({ values, starts }: Column, row: number, index: number): number {
  const at = starts.items[row] + index;
  return at < starts.items[row + 1] ? values.items[at] : 0;
}

/** Gives each corner a vertex of its own, to carry what belongs to its face. */
function separate({ positions, normals, uvs, colors }: Vertices, corners: Corners, faceColors?: Float32Array): Mesh {
  const used = corners.vertices.view();
  const ownUvs = corners.uvs.length > 0 ? flipV(corners.uvs.toArray()) : uvs && pick(uvs, 2, used, Float32Array);
  const ownColors = faceColors
    ? pick(faceColors, 4, corners.faces.view(), Float32Array)
    : colors && pick(colors, 4, used, Float32Array);
  return {
    positions: pick(positions, 3, used, Float64Array),
    indices: sequence(used.length),
    ...(normals && { normals: pick(normals, 3, used, Float32Array) }),
    ...(ownUvs && { uvs: ownUvs }),
    ...(ownColors && { colors: ownColors }),
  };
}

/** Triangles with a repeated vertex only join strips, and are left out. */
export function trianglesOfStrips({ values: { items }, starts }: Column, file: string): Uint32Array {
  const indices = new List(Uint32Array);
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let at = starts.items[row], run = 0; at < starts.items[row + 1]; at++) {
      run = items[at] === RESTART ? 0 : run + 1;
      const [a, b, c] = [items[at - 2], items[at - 1], items[at]];
      if (run < 3 || a === b || b === c || a === c) continue;
      indices.push(run % 2 ? a : b);
      indices.push(run % 2 ? b : a);
      indices.push(c);
      checkCount('triangles', indices.length / 3, { file });
    }
  }
  return indices.toArray();
}
