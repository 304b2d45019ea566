import { mat4d } from 'wgpu-matrix';
import { type Deformer, forEachBlend, type Movable, type Pose, turnTangent } from '../../geometry/deform.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { invertible } from '../../geometry/transform.ts';
import type { Body } from '../../scene/rig.ts';
import { pickVertices } from '../pick-vertices.ts';

/** A primitive as it is written, before any pose. */
export interface Unposed extends Deformer {
  readonly vertices: Movable;
  /** Three per triangle. */
  readonly indices: Uint32Array;
}

/** What deforms `mesh`, which is the primitive at its rest pose. Flat faces and made tangents have split its vertices. */
export function bodyOf(
  { vertices, indices, targets, influences }: Unposed,
  mesh: Mesh,
  rest: Pose,
  hasMadeTangents: boolean,
): Body {
  const count = mesh.positions.length / 3;
  const sources = new Uint32Array(count).map((_, vertex) => vertex);
  for (const [corner, vertex] of mesh.indices.entries()) sources[vertex] = indices[corner];
  const { positions, normals, tangents } = pickVertices(vertices, sources);
  const isFlat = !normals && indices.length > 0;
  const body = { positions: positions as Float32Array, normals, tangents, targets, influences, sources, isFlat };
  if (!hasMadeTangents || !mesh.tangents) return body;

  // They were made at the rest pose, so the skin's part in them is undone.
  const unposed = mesh.tangents.slice();
  forEachBlend(count, body, rest.joints ?? [], (vertex, blend) =>
    turnTangent(unposed, vertex, mat4d.inverse(invertible(blend) ?? mat4d.identity())),
  );
  return { ...body, tangents: unposed, targets: targets.map((target) => ({ ...target, tangents: undefined })) };
}
