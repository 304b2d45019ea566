import type { Primitive } from '@gltf-transform/core';
import { InputError, type Place } from '../../errors.ts';
import type { Influences } from '../../geometry/deform.ts';
import { attributeReader } from './accessors.ts';

/** For `count` vertices, in a skin of so many joints. */
export function readInfluences(primitive: Primitive, count: number, joints: number, place: Place): Influences[] {
  const read = attributeReader(primitive, count, place);
  const sets: Influences[] = [];
  for (;;) {
    const [indices, weights] = [read(`JOINTS_${sets.length}`, 4), read(`WEIGHTS_${sets.length}`, 4)];
    if (!indices || !weights) return sets;
    const isJoint = (joint: number): boolean => Number.isInteger(joint) && joint >= 0 && joint < joints;
    const stray = indices.findIndex((joint, at) => weights[at] !== 0 && !isJoint(joint));
    if (stray >= 0) {
      throw new InputError(`vertex ${stray >> 2} uses joint ${indices[stray]}, but its skin has ${joints}`, place);
    }
    sets.push({ indices, weights });
  }
}
