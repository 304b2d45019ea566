// A solid's mesh, from manifold-3d.

import type { Manifold, ManifoldToplevel } from 'manifold-3d';
import { InputError } from '../errors.ts';
import { type Bounds, centreOf, isEmpty } from './bounds.ts';
import { CSG_TOLERANCE } from './exact.ts';
import type { Mesh } from './mesh.ts';
import { type Shell, shellOf, VERTEX } from './shell.ts';
import type { Leaf, Piece, Solid } from './solid.ts';
import { distance, type Vec3, ZERO } from './vec3.ts';

/** Each vertex knows the piece that it came from. */
export interface Carved extends Omit<Shell, 'welded'> {
  readonly origin: Vec3;
}

let library: ManifoldToplevel | undefined;

export async function loadBooleans(): Promise<void> {
  if (library) return;
  const { default: start } = await import('manifold-3d');
  // A bundler makes this the address of its own copy. Without one, the library finds the file beside its script.
  const bundled = new URL('manifold-3d/manifold.wasm', import.meta.url);
  const started = await start(bundled.protocol === 'file:' ? undefined : { locateFile: () => bundled.href });
  started.setup();
  library ??= started;
}

export function carve(solid: Solid, pieces: readonly Piece[], bounds: Bounds, at: string): Carved {
  if (!library) throw new InputError('a csg is not ready; open the scene with load', { at });
  const wasm = library;
  const origin = isEmpty(bounds) ? ZERO : centreOf(bounds);
  const film = isEmpty(bounds) ? 0 : (CSG_TOLERANCE * distance(bounds.min, bounds.max)) / 4;
  const made: Manifold[] = [];
  const own = (manifold: Manifold): Manifold => made[made.push(manifold) - 1];

  /** What is cut away is a little swollen, so that faces that coincide but for rounding leave no skin. */
  function build(node: Solid, cuts: number): Manifold {
    if ('pieces' in node) return buildLeaf(node, cuts);
    const { operation, children } = node;
    const operands = children.map((child, i) => build(child, cuts + Number(operation === 'difference' && i > 0)));
    return own(wasm.Manifold[operation](operands));
  }

  /** A model's parts may each be closed, or be closed only together. */
  function buildLeaf(leaf: Leaf, cuts: number): Manifold {
    const stance = { origin, swell: cuts * film, reversed: cuts % 2 === 1 };
    const enclose = (chosen: readonly number[]): Manifold[] =>
      manifoldOf(wasm, shellOf(chosen, pieces, stance)).map(own);
    const parts = leaf.pieces.flatMap((piece) => enclose([piece]));
    if (parts.length === leaf.pieces.length) return own(wasm.Manifold.union(parts));
    const [whole] = leaf.pieces.length > 1 ? enclose(leaf.pieces) : [];
    if (whole) return whole;
    throw new InputError(
      'is not closed, so it cannot be part of a csg: every edge needs a face on each side, wound alike',
      {
        at: pieces[leaf.pieces[0]].path,
      },
    );
  }

  try {
    const result = build(solid, 0);
    const isSkin = result.volume() <= (film * result.surfaceArea()) / 4;
    const { vertProperties, triVerts } = result.getMesh();
    return { vertices: vertProperties, indices: isSkin ? new Uint32Array() : triVerts, origin };
  } finally {
    for (const manifold of made) manifold.delete();
  }
}

/** None, if the shell is open. */
function manifoldOf(wasm: ManifoldToplevel, { vertices, indices, welded }: Shell): Manifold[] {
  if (indices.length === 0) return [wasm.Manifold.union([])];
  const copies = welded.map((_, vertex) => vertex).filter((vertex) => welded[vertex] !== vertex);
  const mesh = new wasm.Mesh({
    numProp: VERTEX.size,
    vertProperties: vertices,
    triVerts: indices,
    mergeFromVert: copies,
    mergeToVert: copies.map((vertex) => welded[vertex]),
  });
  // Closes the seams whose two sides differ by rounding.
  mesh.merge();
  try {
    return [new wasm.Manifold(mesh)];
  } catch (error) {
    if (error instanceof Error && 'code' in error) return [];
    throw error;
  }
}

/** The triangles that came from the pieces that are `shown`. */
export function partOf(
  { vertices, indices, origin }: Carved,
  pieces: readonly Piece[],
  shown: readonly boolean[],
): Mesh {
  const numbers = new Map<number, number>();
  const kept = indices
    .filter((_, i) => shown[Math.round(vertices[VERTEX.size * indices[i - (i % 3)] + VERTEX.piece])])
    .map((vertex) => numbers.get(vertex) ?? numbers.set(vertex, numbers.size).size - 1);
  const used = [...numbers.keys()];
  const column = (start: number, width: number): Float32Array =>
    new Float32Array(width * used.length).map(
      (_, i) => vertices[VERTEX.size * used[Math.floor(i / width)] + start + (i % width)],
    );
  const has = (list: 'uvs' | 'colors'): boolean => pieces.some(({ mesh }, piece) => shown[piece] && mesh[list]);
  return {
    positions: Float64Array.from(column(0, 3), (x, i) => x + origin[i % 3]),
    normals: column(VERTEX.normal, 3),
    uvs: has('uvs') ? column(VERTEX.uv, 2) : undefined,
    colors: has('colors') ? column(VERTEX.color, 4) : undefined,
    indices: kept,
  };
}
