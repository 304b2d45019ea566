import { InputError } from '../errors.ts';
import type { Matrix } from '../geometry/matrix.ts';
import { compose } from '../geometry/transform.ts';
import { splat, ZERO } from '../geometry/vec3.ts';
import type { AffineMap } from '../scene/schema/fractals.ts';

/** The transform that an object's keys, or a map's, describe. */
export function localMatrix({ matrix, translate = ZERO, rotate = ZERO, scale = 1 }: AffineMap, path: string): Matrix {
  if (!matrix) return compose(translate, rotate, typeof scale === 'number' ? splat(scale) : scale);
  if (matrix[3] || matrix[7] || matrix[11] || matrix[15] !== 1) {
    throw new InputError('must be given by columns, with a last row of 0, 0, 0, 1', { at: `${path}.matrix` });
  }
  return new Float64Array(matrix);
}
