// Meshes as files want them: one kind of element each, no unused vertices, and unit normals.

import { InputError } from '../../errors.ts';
import { type Matrix, transformPoint, transformVector } from '../../geometry/matrix.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { unpackNormal } from '../../geometry/octahedral.ts';
import { determinant, transformArea } from '../../geometry/transform.ts';
import { clamp, normalize, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Placed } from '../../prepare/flatten.ts';
import { memoWeak } from '../../prepare/memo.ts';
import { prepareMesh } from '../../prepare/mesh.ts';

export interface Piece extends Pick<Mesh, 'indices' | 'normals' | 'uvs' | 'uvs1' | 'colors' | 'tangents'> {
  readonly kind: 'triangles' | 'lines' | 'points';
  readonly positions: Float64Array;
}

/** The most triangles, lines and points in a file, where each is written out. */
export const MAX_ELEMENTS = 10_000_000;

export function checkSize(placed: readonly Placed[]): void {
  const count = placed.reduce(
    (sum, { mesh: { indices, lines = [], points = [] } }) =>
      sum + indices.length / 3 + lines.length / 2 + points.length,
    0,
  );
  if (count <= MAX_ELEMENTS) return;
  const [found, most] = [count, MAX_ELEMENTS].map((number) => number.toLocaleString('en'));
  throw new InputError(`the file would hold ${found} triangles, lines and points, and the limit is ${most}`);
}

export const piecesOf = memoWeak((mesh: Mesh, at: string): Piece[] => [
  ...(mesh.indices.length ? [trianglesOf(mesh, at)] : []),
  ...(mesh.lines?.length ? [strokesOf(mesh, 'lines', mesh.lines)] : []),
  ...(mesh.points?.length ? [strokesOf(mesh, 'points', mesh.points)] : []),
]);

/** With the normals that a picture would show. */
function trianglesOf(source: Mesh, at: string): Piece {
  const { mesh, centre, size } = prepareMesh({ ...source, coarser: undefined }, at);
  const normals = new Float32Array(mesh.positions.length);
  for (const [vertex, packed] of mesh.normals.entries()) normals.set(unpackNormal(packed), 3 * vertex);
  return {
    kind: 'triangles',
    indices: mesh.indices,
    positions: new Float64Array(mesh.positions).map((x, i) => centre[i % 3] + size * x),
    normals,
    uvs: mesh.uvs,
    uvs1: mesh.uvs1,
    colors: mesh.colors && new Float32Array(mesh.colors).map((x) => x / 65535),
    tangents: mesh.tangents?.every(Boolean) ? unpackTangents(mesh.tangents) : undefined,
  };
}

function unpackTangents(words: Uint32Array): Float32Array {
  const tangents = new Float32Array(4 * words.length);
  for (const [vertex, word] of words.entries()) tangents.set([...unpackNormal(word), word & 1 ? -1 : 1], 4 * vertex);
  return tangents;
}

function strokesOf({ positions, colors }: Mesh, kind: Piece['kind'], ends: Uint32Array): Piece {
  const used = [...new Set(ends)];
  const numbers = new Map(used.map((vertex, i) => [vertex, i]));
  return {
    kind,
    indices: ends.map((vertex) => numbers.get(vertex) ?? 0),
    positions: new Float64Array(3 * used.length).map((_, i) => positions[3 * used[Math.floor(i / 3)] + (i % 3)]),
    colors: colors && new Float32Array(4 * used.length).map((_, i) => clamp(colors[4 * used[i >> 2] + (i % 4)], 0, 1)),
  };
}

/** The piece with a transform applied. Under a mirror its triangles are rewound, so that fronts stay fronts. */
export function transformed(piece: Piece, matrix: Matrix): Piece {
  const mirrors = piece.kind === 'triangles' && determinant(matrix) < 0;
  const { positions, normals, tangents, indices } = piece;
  const turned = tangents && mapVectors(tangents, 4, (tangent) => normalize(transformVector(matrix, tangent)));
  return {
    ...piece,
    positions: mapVectors(positions, 3, (point) => transformPoint(matrix, point)),
    normals: normals && mapVectors(normals, 3, (normal) => normalize(transformArea(matrix, normal))),
    tangents: mirrors ? turned?.map((x, i) => (i % 4 === 3 ? -x : x)) : turned,
    indices: mirrors ? indices.map((_, corner) => indices[corner + [0, 1, -1][corner % 3]]) : indices,
  };
}

function mapVectors<List extends Float32Array | Float64Array>(list: List, width: number, f: (v: Vec3) => Vec3): List {
  const result = list.slice() as List;
  for (let at = 0; at < list.length; at += width) result.set(f(vec3At(list.subarray(at, at + 3), 0)), at);
  return result;
}
