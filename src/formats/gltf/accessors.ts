import { type Accessor, MathUtils } from '@gltf-transform/core';
import { InputError, type Place } from '../../errors.ts';

/** A copy of an accessor's values, with normalised integers made fractions. */
export function floatsOf(accessor: Accessor): Float32Array {
  const values = new Float32Array(accessor.getArray() ?? []);
  if (!accessor.getNormalized()) return values;
  const type = accessor.getComponentType();
  return values.map((value) => MathUtils.decodeNormalizedInt(value, type));
}

export interface AttributeHolder {
  getAttribute(semantic: string): Accessor | null;
}

/** Gives an attribute if it is there, with `width` numbers for each element. */
export type AttributeReader = (semantic: string, width: number) => Float32Array | undefined;

/** Reads the attributes of something that has `count` elements. */
export function attributeReader(holder: AttributeHolder, count: number, place: Place): AttributeReader {
  return (semantic, width) => {
    const accessor = holder.getAttribute(semantic);
    if (!accessor) return undefined;
    if (accessor.getElementSize() !== width) {
      throw new InputError(`${semantic} is of type ${accessor.getType()}, but must be VEC${width}`, place);
    }
    if (accessor.getCount() < count) {
      throw new InputError(`${semantic} has ${accessor.getCount()} elements, but ${count} are needed`, place);
    }
    return floatsOf(accessor).subarray(0, width * count);
  };
}
