import type { Node, Primitive } from '@gltf-transform/core';
import type { Place } from '../../errors.ts';
import type { Deformer } from '../../geometry/deform.ts';
import { attributeReader } from './accessors.ts';

/** A node's own default weights come before its mesh's. */
export function morphWeights(node: Node): readonly number[] {
  return node.getWeights().length > 0 ? node.getWeights() : (node.getMesh()?.getWeights() ?? []);
}

export function readTargets(primitive: Primitive, count: number, place: Place): Deformer['targets'] {
  return primitive.listTargets().map((target, i) => {
    const read = attributeReader(target, count, { ...place, at: `${place.at}.targets[${i}]` });
    return { positions: read('POSITION', 3), normals: read('NORMAL', 3), tangents: read('TANGENT', 3) };
  });
}
