// The two levels of trees that rays walk. Each is kept for as long as what it was built from.

import { type Bvh, buildBvh, ITEM_WORD, LAST, ROW_WORDS, refitted } from '../geometry/bvh.ts';
import { type BuildPart, buildBvhInParts } from '../geometry/bvh-parts.ts';
import type { Covered } from './coverage.ts';
import { exactInstances } from './levels.ts';
import { memoWeak } from './memo.ts';
import type { DeformedMesh } from './mesh.ts';
import type { Instance, PreparedMesh } from './prepared.ts';

const TRIANGLES_PER_LEAF = 2;

export interface Acceleration {
  /** Over the instances. */
  readonly top: Bvh;
  /** One for each mesh, unless rays only meet its true surface. */
  readonly trees: readonly (Bvh | null)[];
}

const meshTrees = new WeakMap<PreparedMesh, Bvh>();

export function accelerationOf(frame: Covered): Acceleration {
  const faceted = facetedMeshes(frame);
  return {
    top: instanceBvh(frame.instances),
    trees: frame.meshes.map((mesh) => (faceted.has(mesh) ? meshBvh(mesh) : null)),
  };
}

/** In the mesh's own space. A record's first three words are its triangle's vertices. */
export function meshBvh(mesh: PreparedMesh | DeformedMesh): Bvh {
  const known = meshTrees.get(mesh);
  if (known) return known;
  if (!('rest' in mesh)) return adopt(mesh, buildBvh(triangleBoxes(mesh), TRIANGLES_PER_LEAF));
  const bvh = refitted(meshBvh(mesh.rest), triangleBoxes(mesh));
  meshTrees.set(mesh, bvh);
  return bvh;
}

/** The meshes whose trees `accelerationOf` would have to build. */
export function unbuiltMeshes(frame: Covered): PreparedMesh[] {
  const atRest = (mesh: PreparedMesh | DeformedMesh): PreparedMesh => ('rest' in mesh ? mesh.rest : mesh);
  return [...new Set([...facetedMeshes(frame)].map(atRest))].filter((mesh) => !meshTrees.has(mesh));
}

/** Makes the tree that `meshBvh` will give. */
export async function buildMeshBvh(mesh: PreparedMesh, partSize: number, buildPart: BuildPart): Promise<Bvh> {
  return adopt(mesh, await buildBvhInParts(triangleBoxes(mesh), TRIANGLES_PER_LEAF, partSize, buildPart));
}

function facetedMeshes(frame: Covered): Set<PreparedMesh> {
  const exact = exactInstances(frame);
  return new Set(frame.instances.filter((_, index) => !exact[index]).map(({ mesh }) => frame.meshes[mesh]));
}

function adopt(mesh: PreparedMesh, bvh: Bvh): Bvh {
  const { words } = bvh;
  for (let record = 0; record < ROW_WORDS * bvh.items; record += ROW_WORDS) {
    const triangle = words[record + ITEM_WORD] & ~LAST;
    for (let corner = 0; corner < 3; corner++) words[record + corner] = mesh.indices[3 * triangle + corner];
  }
  meshTrees.set(mesh, bvh);
  return bvh;
}

/** In world space, with one instance to a leaf. */
const instanceBvh = memoWeak((instances: readonly Instance[]): Bvh => {
  const boxes = new Float32Array(6 * instances.length);
  for (const [index, { bounds }] of instances.entries()) {
    boxes.set(bounds.min, 6 * index);
    boxes.set(bounds.max, 6 * index + 3);
  }
  return buildBvh(boxes, 1);
});

function triangleBoxes({ positions, indices }: PreparedMesh): Float32Array {
  const boxes = new Float32Array(2 * indices.length);
  for (let first = 0; first < indices.length; first += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * indices[first] + axis];
      const b = positions[3 * indices[first + 1] + axis];
      const c = positions[3 * indices[first + 2] + axis];
      boxes[2 * first + axis] = Math.min(a, b, c);
      boxes[2 * first + axis + 3] = Math.max(a, b, c);
    }
  }
  return boxes;
}
