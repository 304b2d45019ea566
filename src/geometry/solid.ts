// A tree of boolean operations, and the form of it that rays meet exactly.

import { mat4d } from 'wgpu-matrix';
import { type Bounds, EMPTY_BOUNDS, isEmpty, transformBounds, union } from './bounds.ts';
import { type Csg, MAX_CSG_LEAVES, type Primitive, slabsOf } from './exact.ts';
import { type Matrix, transformPoint } from './matrix.ts';
import type { Mesh } from './mesh.ts';
import { add, largest, map, sub, vec3At } from './vec3.ts';

export type Operation = 'union' | 'intersection' | 'difference';

/** A leaf lists the pieces that enclose it: one, unless it is a model. */
export type Solid = { readonly operation: Operation; readonly children: readonly Solid[] } | Leaf;
export interface Leaf {
  readonly pieces: readonly number[];
}

export interface Piece {
  readonly mesh: Mesh;
  /** To the solid's space. */
  readonly matrix: Matrix;
  /** Its true surface, if that is closed. */
  readonly primitive?: Primitive;
  /** Names it in errors. */
  readonly path: string;
}

export interface ExactSolid extends Pick<Csg, 'table'> {
  readonly leaves: readonly (Omit<Csg['leaves'][number], 'shown'> & { readonly piece: number })[];
}

/** More than any round shape's mesh errs, as a share of its largest radius. */
const MESH_ERROR = 0.003;

/** Null unless the pieces are few and all have true surfaces. Pieces that coincide are one leaf. */
export function exactSolid(solid: Solid, pieces: readonly Piece[]): ExactSolid | null {
  const leaves: ExactSolid['leaves'][number][] = [];
  const bits: number[] = [];
  for (const [piece, { primitive, matrix }] of pieces.entries()) {
    const twin = leaves.findIndex((leaf) => leaf.primitive === primitive && mat4d.equals(leaf.fromLeaf, matrix));
    if (!primitive || (twin < 0 && leaves.length === MAX_CSG_LEAVES)) return null;
    if (twin < 0) leaves.push({ piece, primitive, fromLeaf: matrix, toLeaf: mat4d.inverse(matrix) });
    bits.push(twin < 0 ? leaves.length - 1 : twin);
  }
  const table = new Uint32Array(Math.ceil(2 ** leaves.length / 32));
  return { leaves, table: table.map((_, word) => tableWord(solid, bits, word)) };
}

/** Where each of the five lowest bits of the numbers 0 to 31 is set. */
const LOW_BITS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** Thirty-two entries of the truth table at once. */
function tableWord(solid: Solid, bits: readonly number[], word: number): number {
  if ('pieces' in solid) {
    return solid.pieces.reduce((any, piece) => any | (LOW_BITS[bits[piece]] ?? -((word >> (bits[piece] - 5)) & 1)), 0);
  }
  const [first = 0, ...rest] = solid.children.map((child) => tableWord(child, bits, word));
  if (solid.operation === 'intersection') return rest.reduce((all, other) => all & other, first);
  const others = rest.reduce((any, other) => any | other, 0);
  return solid.operation === 'union' ? first | others : first & ~others;
}

/** They enclose the true surface. */
export function solidBounds(solid: Solid, pieces: readonly Piece[]): Bounds {
  if ('pieces' in solid) return solid.pieces.map((piece) => pieceBounds(pieces[piece])).reduce(union, EMPTY_BOUNDS);
  const children = solid.operation === 'difference' ? solid.children.slice(0, 1) : solid.children;
  const [first = EMPTY_BOUNDS, ...rest] = children.map((child) => solidBounds(child, pieces));
  return rest.reduce(solid.operation === 'union' ? union : overlap, first);
}

function overlap(a: Bounds, b: Bounds): Bounds {
  const min = map([0, 1, 2], (axis) => Math.max(a.min[axis], b.min[axis]));
  const max = map([0, 1, 2], (axis) => Math.min(a.max[axis], b.max[axis]));
  return min.every((low, axis) => low < max[axis]) ? { min, max } : EMPTY_BOUNDS;
}

function pieceBounds({ mesh, matrix: m, primitive }: Piece): Bounds {
  if (mesh.exact?.bounds) return transformBounds(m, mesh.exact.bounds);
  let bounds = EMPTY_BOUNDS;
  for (const vertex of new Set(mesh.indices)) {
    const point = transformPoint(m, vec3At(mesh.positions, vertex));
    bounds = union(bounds, { min: point, max: point });
  }
  if (!primitive || primitive.kind === 'box' || isEmpty(bounds)) return bounds;
  const error = MESH_ERROR * largest(slabsOf(primitive).max);
  const margin = map([0, 1, 2], (axis) => error * Math.hypot(m[axis], m[4 + axis], m[8 + axis]));
  return { min: sub(bounds.min, margin), max: add(bounds.max, margin) };
}
