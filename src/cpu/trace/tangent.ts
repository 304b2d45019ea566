// The tangent triangle at a point of a true surface. Its UVs are those of the shape's mesh.

import { valuesOf } from '../../formula/code.ts';
import { centreOf } from '../../geometry/bounds.ts';
import { type Exact, type Implicit, type Parametric, type Primitive, proportionOf } from '../../geometry/exact.ts';
import { type Matrix, transformPoint, transformVector } from '../../geometry/matrix.ts';
import { determinant } from '../../geometry/transform.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  largest,
  length,
  map,
  scale,
  sub,
  type Vec2,
  type Vec3,
  vec3At,
  ZERO,
} from '../../geometry/vec3.ts';
import type { Triangle } from '../common/surface.ts';
import { fract } from '../common/texture.ts';
import type { Boundary } from './csg.ts';
import { CURVED, formOf, quadraticGradient, TOP } from './primitives.ts';

/** A point, its UVs, and its derivatives by them. */
interface Sheet {
  readonly point: Vec3;
  readonly uv: Vec2;
  readonly byU: Vec3;
  readonly byV: Vec3;
}

export function tangentTriangle(
  instance: number,
  toWorld: Matrix,
  shape: Exact['shape'],
  boundary: Boundary,
): Triangle {
  const { primitive, fromLeaf } =
    shape.kind === 'csg' ? shape.leaves[boundary.leaf] : { primitive: shape, fromLeaf: null };
  const { point, uv, byU, byV } = sheetAt(primitive, boundary);
  const flips = boundary.reversed !== (fromLeaf !== null && determinant(fromLeaf) < 0);
  const carry = (transform: typeof transformPoint, v: Vec3): Vec3 =>
    transform(toWorld, fromLeaf ? transform(fromLeaf, v) : v);
  return {
    instance,
    index: 0,
    indices: [uv[0], uv[1], flips ? -2 : -1],
    corner: carry(transformPoint, point),
    edges: [carry(transformVector, byV), carry(transformVector, scale(byU, flips ? -1 : 1))],
    normals: [],
  };
}

function sheetAt(primitive: Primitive | Parametric | Implicit, { face, point }: Boundary): Sheet {
  if (primitive.kind === 'parametric') return parametricSheet(primitive, point);
  if (face !== CURVED || primitive.kind === 'quadric' || primitive.kind === 'implicit')
    return boxSheet(primitive, face, point);
  const [x, y, z] = point;
  const radius = Math.max(Math.sqrt(x * x + z * z), 1e-6);
  const outward: Vec3 = radius > 1e-6 ? [x / radius, 0, z / radius] : [0, 0, 1];
  const [v, widens, rises] = profileAt(primitive, radius, y);
  return {
    point,
    uv: [0.5 + Math.atan2(outward[0], outward[2]) / (2 * Math.PI), v],
    byU: scale([outward[2], 0, -outward[0]], 2 * Math.PI * radius),
    byV: addScaled([0, rises, 0], outward, widens),
  };
}

/** v, and the derivative by it of the radius and the height. */
function profileAt(primitive: Primitive, radius: number, y: number): Vec3 {
  const turn = 2 * Math.PI;
  if (primitive.kind === 'cone') return [0.5 - y, 1 - primitive.topRadius, -1];
  if (primitive.kind === 'torus') return [fract(Math.atan2(y, 1 - radius) / turn), turn * y, turn * (1 - radius)];
  return [Math.atan2(radius, y) / Math.PI, Math.PI * y, -Math.PI * radius];
}

/** As on a side of the box. A quadric's or a formula's curved face takes the side that it faces most. */
function boxSheet(primitive: Primitive | Implicit, given: number, point: Vec3): Sheet {
  const form = primitive.kind === 'implicit' ? primitive.bounds : formOf(primitive);
  const gradient = given === CURVED ? gradientAt(primitive, point) : ZERO;
  const steepest = map(gradient, Math.abs).indexOf(largest(map(gradient, Math.abs)));
  const face = given === CURVED ? 1 + 2 * steepest + Number(gradient[steepest] < 0) : given;
  const normal = map([1, 3, 5], (high) => Number(face === high) - Number(face === high + 1));
  const down: Vec3 = [0, Math.abs(normal[1]) - 1, normal[1]];
  const isRound = primitive.kind === 'cone' || primitive.kind === 'disk';
  const diameter = 2 * (primitive.kind === 'cone' && face === TOP ? Math.max(proportionOf(primitive), 1e-6) : 1);

  const [[u, byU], [v, byV]] = [cross(normal, down), down].map((axis): [number, Vec3] => {
    const size = isRound ? diameter : Math.abs(dot(sub(form.max, form.min), axis));
    const rise = dot(gradient, axis) / Math.max(dot(gradient, normal), 1e-30);
    return [0.5 + dot(sub(point, centreOf(form)), axis) / size, scale(addScaled(axis, normal, -rise), size)];
  });
  return { point, uv: [u, v], byU, byV };
}

function gradientAt(primitive: Primitive | Implicit, point: Vec3): Vec3 {
  if (primitive.kind === 'implicit')
    return vec3At(valuesOf(primitive.program)(point, primitive.parameters).slice(1), 0);
  const { quadric } = formOf(primitive);
  return add(quadraticGradient(quadric, point), quadric.linear);
}

/** v runs down a picture, and up the surface. Where a derivative vanishes, as on a pole, they are taken from beside it. */
function parametricSheet({ program, parameters, ranges }: Parametric, place: Vec3): Sheet {
  const sizes = ranges.map(([from, to]) => to - from);
  const shares = sizes.map((size, i) => (place[i] - ranges[i][0]) / size);
  const sidesOf = (values: number[]): Vec3[] => sizes.map((size, i) => scale(vec3At(values, 1 + i), size));
  const jet = valuesOf(program)(place, parameters);
  let [byU, byV] = sidesOf(jet);
  if (length(cross(byU, byV)) <= 1e-5 * Math.max(dot(byU, byU), dot(byV, byV))) {
    [byU, byV] = sidesOf(
      valuesOf(program)(
        sizes.map((size, i) => place[i] + size * (shares[i] > 0.7 ? -3e-4 : 3e-4)),
        parameters,
      ),
    );
  }
  return { point: vec3At(jet, 0), uv: [shares[0], 1 - shares[1]], byU, byV: scale(byV, -1) };
}
