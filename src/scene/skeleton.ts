import { mat4d } from 'wgpu-matrix';
import type { Pose } from '../geometry/deform.ts';
import type { Matrix } from '../geometry/matrix.ts';
import { invertible } from '../geometry/transform.ts';
import type { RigNode } from './rig.ts';

export interface Stance extends Pose {
  /** From the space of the node's mesh to the model's. */
  readonly space: Matrix;
}

/** From each node's space to the model's. */
export function worldMatrices(nodes: readonly RigNode[]): Matrix[] {
  const worlds: Matrix[] = [];
  for (const { parent, matrix, translation, rotation, scale } of nodes) {
    const local = matrix ?? composed(translation, rotation, scale);
    worlds.push(parent === undefined ? local : mat4d.multiply(worlds[parent], local));
  }
  return worlds;
}

export function composed(translation: Iterable<number>, quaternion: Iterable<number>, scale: Iterable<number>): Matrix {
  const rotation = mat4d.fromQuat([...quaternion]);
  return mat4d.setTranslation(mat4d.scale(rotation, [...scale]), [...translation]);
}

/** Where a node's mesh is, and how it is bent. */
export function stanceOf(nodes: readonly RigNode[], worlds: readonly Matrix[], node: number): Stance {
  const { skin, weights } = nodes[node];
  if (!skin) return { space: worlds[node], weights };
  // Joints alone place a skin. It is still stored in its node's space, whose mirroring decides which side is in front.
  const space = invertible(worlds[node]) ?? mat4d.identity();
  const toSpace = mat4d.inverse(space);
  const joints = skin.joints.map((joint, i) => {
    const posed = mat4d.multiply(toSpace, worlds[joint]);
    const unbind = skin.unbind.subarray(16 * i, 16 * i + 16);
    return unbind.length === 16 ? mat4d.multiply(posed, unbind) : posed;
  });
  return { space, weights, joints };
}
