// True surfaces as rows of `bvh`. The layout is read in trace/primitives.wgsl and trace/csg.wgsl.

import type { Bounds } from '../../geometry/bounds.ts';
import {
  CSG_TOLERANCE,
  type CsgLeaf,
  type Exact,
  PRIMITIVE_KINDS,
  type Primitive,
  proportionOf,
  quadricOf,
  slabsOf,
} from '../../geometry/exact.ts';
import type { Matrix } from '../../geometry/matrix.ts';
import { distance } from '../../geometry/vec3.ts';
import { formulaRows } from './formulas.ts';

const bitsOf = (numbers: readonly number[]): number[] => [...new Uint32Array(new Float32Array(numbers).buffer)];
const byRows = (m?: Matrix): number[] => Array.from({ length: 12 }, (_, i) => m?.[4 * (i % 4) + (i >> 2)] ?? 0);

export function shapeRows(shape: Exact['shape'], { min, max }: Bounds): Uint32Array {
  if ('program' in shape) return formulaRows(shape);
  if (shape.kind !== 'csg') return new Uint32Array(primitiveWords(shape));
  const { leaves, table } = shape;
  const head = [PRIMITIVE_KINDS.length, leaves.length, ...bitsOf([CSG_TOLERANCE * distance(min, max), 0])];
  const padding = new Array(-table.length & 3).fill(0);
  return new Uint32Array([
    ...head,
    ...leaves.flatMap((leaf) => primitiveWords(leaf.primitive, leaf)),
    ...table,
    ...padding,
  ]);
}

function primitiveWords(primitive: Primitive, leaf?: CsgLeaf): number[] {
  const { min, max } = slabsOf(primitive);
  const { squares, mixed, linear, constant } = quadricOf(primitive);
  const capped = !('capped' in primitive) || primitive.capped;
  return [
    PRIMITIVE_KINDS.indexOf(primitive.kind),
    Number(capped),
    ...bitsOf([proportionOf(primitive)]),
    leaf ? 1 + 2 * Number(leaf.shown) : 0,
    ...bitsOf([...min, 0, ...max, 0, ...squares, 0, ...mixed, 0, ...linear, constant]),
    ...bitsOf([...byRows(leaf?.toLeaf), ...byRows(leaf?.fromLeaf)]),
  ];
}

export const kindsIn = (shape: Exact['shape']): string[] =>
  shape.kind === 'csg' ? ['csg', ...shape.leaves.map(({ primitive }) => primitive.kind)] : [shape.kind];
