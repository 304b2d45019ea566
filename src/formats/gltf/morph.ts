import type { Node, Primitive } from '@gltf-transform/core';
import type { Place } from '../../errors.ts';
import { attributeReader } from './accessors.ts';
import type { Vertices } from './vertices.ts';

/** A node's own default weights come before its mesh's. */
export function morphWeights(node: Node): readonly number[] {
  return node.getWeights().length > 0 ? node.getWeights() : (node.getMesh()?.getWeights() ?? []);
}

/** Adds the weighted targets to the vertices, in place. */
export function morph(vertices: Vertices, primitive: Primitive, weights: readonly number[], place: Place): void {
  const count = vertices.positions.length / 3;
  for (const [i, target] of primitive.listTargets().entries()) {
    if (!weights[i]) continue;
    const read = attributeReader(target, count, { ...place, at: `${place.at}.targets[${i}]` });
    displace(vertices.positions, 3, read('POSITION', 3), weights[i]);
    displace(vertices.normals, 3, read('NORMAL', 3), weights[i]);
    displace(vertices.tangents, 4, read('TANGENT', 3), weights[i]);
  }
}

function displace(
  values: Float32Array | undefined,
  width: number,
  steps: Float32Array | undefined,
  weight: number,
): void {
  if (!values || !steps) return;
  for (let vertex = 0; 3 * vertex < steps.length; vertex++) {
    for (let axis = 0; axis < 3; axis++) values[width * vertex + axis] += weight * steps[3 * vertex + axis];
  }
}
