// Turns the leaves of a csg into one mesh for each of their materials.

import { type Carved, carve, loadBooleans, partOf } from '../geometry/booleans.ts';
import { type Bounds, isEmpty } from '../geometry/bounds.ts';
import { traceable } from '../geometry/exact.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { type ExactSolid, exactSolid, type Piece, type Solid, solidBounds } from '../geometry/solid.ts';
import type { Scene } from '../scene/scene.ts';
import type { Placed } from './flatten.ts';
import { memoWeak } from './memo.ts';
import { primitiveOf } from './shapes.ts';
import { WeakTable } from './weak-table.ts';

/** Loads what a scene's csg objects need, if it has any. Await it before the scene is prepared or described. */
export async function loadSolids(scene: Pick<Scene, 'objects'>): Promise<void> {
  if (Array.isArray(scene?.objects) && holdsCsg(scene.objects)) await loadBooleans();
}

/** Safe on unchecked objects, even on a group that holds itself. */
const holdsCsg = memoWeak((objects: readonly unknown[]): boolean => {
  const found = new Set(objects);
  for (const object of found) {
    const { shape, children } = Object(object);
    if (shape === 'csg') return true;
    if (Array.isArray(children)) for (const child of children) found.add(child);
  }
  return false;
});

/** All that does not depend on materials, or on where the whole solid is. */
interface Worked {
  readonly pieces: readonly Piece[];
  readonly bounds: Bounds;
  readonly exact: ExactSolid | null;
  readonly carved: Carved;
  /** By the pieces that they show. */
  readonly parts: Map<string, Mesh>;
}

const worked = new WeakTable<Worked>();
/** An object keeps its result alive, and an edited copy finds it there. */
const keepers = new WeakMap<object, Worked>();
let meshesSeen = 0;
const idOf = memoWeak((_: Mesh) => meshesSeen++);

/** `leaves` are in the solid's space. `whole` is the csg object's own place. */
export function solidParts(
  object: object,
  solid: Solid,
  leaves: readonly Placed[],
  whole: Pick<Placed, 'matrix' | 'path' | 'name'>,
): Placed[] {
  const key = JSON.stringify([solid, leaves.map(({ mesh, matrix }) => `${idOf(mesh)} ${matrix}`)]);
  const result = worked.get(key, () => work(solid, leaves, whole.path));
  keepers.set(object, result);

  const materials = leaves.map(({ material, materialName }) => materialName ?? material);
  return [...new Set(materials)].flatMap((chosen) => {
    const shown = materials.map((material) => material === chosen);
    const mesh = result.parts.get(`${shown}`) ?? meshShowing(result, shown);
    result.parts.set(`${shown}`, mesh);
    const members = leaves.filter((_, piece) => shown[piece]);
    const [{ material, materialName, path }] = members;
    return mesh.indices.length > 0 ? [{ ...whole, mesh, material, materialName, path, members }] : [];
  });
}

function work(solid: Solid, leaves: readonly Placed[], at: string): Worked {
  const pieces = leaves.map(({ mesh, matrix, path }) => ({ mesh, matrix, path, primitive: primitiveOf(mesh) }));
  const bounds = solidBounds(solid, pieces);
  const [exact, carved] = [exactSolid(solid, pieces), carve(solid, pieces, bounds, at)];
  if (!isEmpty(bounds) && (!exact || exact.table.some(Boolean)))
    return { pieces, bounds, exact, carved, parts: new Map() };
  return { pieces, bounds, exact: null, carved: { ...carved, indices: new Uint32Array() }, parts: new Map() };
}

function meshShowing({ pieces, bounds, exact, carved }: Worked, shown: readonly boolean[]): Mesh {
  const mesh = partOf(carved, pieces, shown);
  if (!exact) return mesh;
  const leaves = exact.leaves.map(({ piece, ...leaf }) => ({ ...leaf, shown: shown[piece] }));
  return traceable(mesh, { kind: 'csg', leaves, table: exact.table }, bounds);
}
