// Shapes that rays meet exactly. Each comes with a mesh, which stands in for it everywhere else.

import type { Program } from '../formula/graph.ts';
import { type Bounds, centreOf } from './bounds.ts';
import type { Matrix } from './matrix.ts';
import type { Mesh } from './mesh.ts';
import type { Vec2, Vec3 } from './vec3.ts';

export const PRIMITIVE_KINDS = ['sphere', 'box', 'disk', 'cone', 'torus', 'quadric'] as const;

/** At the sizes of geometry/shapes.ts. */
export type Primitive =
  | { readonly kind: 'sphere' | 'box' }
  | { readonly kind: 'disk'; readonly innerRadius: number }
  | { readonly kind: 'cone'; readonly topRadius: number; readonly capped: boolean }
  | { readonly kind: 'torus'; readonly tube: number }
  | { readonly kind: 'quadric'; readonly quadric: Quadric; readonly bounds: Bounds; readonly capped: boolean };

/** squares·(x², y², z²) + mixed·(xy, yz, zx) + linear·(x, y, z) + constant, which is negative inside. */
export interface Quadric {
  readonly squares: Vec3;
  readonly mixed: Vec3;
  readonly linear: Vec3;
  readonly constant: number;
}

export const MAX_CSG_LEAVES = 16;

export interface CsgLeaf {
  /** Closed. */
  readonly primitive: Primitive;
  /** From the primitive's space to the solid's, and back. */
  readonly fromLeaf: Matrix;
  readonly toLeaf: Matrix;
  /** A solid of several materials is placed once for each, and shows only the leaves that have it. */
  readonly shown: boolean;
}

export interface Csg {
  readonly kind: 'csg';
  readonly leaves: readonly CsgLeaf[];
  /** Bit n says whether a point is in the solid when it is in just the leaves whose bits n has. */
  readonly table: Uint32Array;
}

/** A program, with the values of its parameters. */
interface Formula {
  readonly program: Program;
  readonly parameters: readonly number[];
}

/** Its program gives x, y and z, and then their derivatives by u and by v. */
export interface Parametric extends Formula {
  readonly kind: 'parametric';
  /** Of u and v. */
  readonly ranges: readonly Vec2[];
  /** Its front is opposite to the cross product of those derivatives. */
  readonly flipped: boolean;
  /** See geometry/epipeds.ts. */
  readonly tree: Float32Array;
}

/** Its program gives a value, which is negative inside, and then the gradient. */
export interface Implicit extends Formula {
  readonly kind: 'implicit';
  readonly bounds: Bounds;
}

export interface Exact {
  readonly shape: Primitive | Csg | Parametric | Implicit;
  /** Of the true surface, if that reaches past the mesh. */
  readonly bounds?: Bounds;
}

/** A surface may be too fine for its mesh. It then gets one triangle with no area, so that it is still placed. */
export function traceable(mesh: Mesh, shape: Exact['shape'], bounds: Bounds): Mesh {
  const exact = { shape, bounds };
  if (mesh.indices.length > 0) return { ...mesh, exact };
  const positions = new Float64Array(centreOf(bounds));
  return { positions, normals: Float32Array.of(0, 1, 0), uvs: new Float32Array(2), indices: new Uint32Array(3), exact };
}

/** Crossings this near, as a share of the solid's size, are one. So faces that coincide leave no skin. */
export const CSG_TOLERANCE = 2e-5;

/** The box that a primitive is cut to. It is a little wide wherever it should cut nothing. */
export function slabsOf(primitive: Primitive): Bounds {
  const around = (radius: number, y: number): Bounds => ({ min: [-radius, -y, -radius], max: [radius, y, radius] });
  switch (primitive.kind) {
    case 'box':
      return around(0.5, 0.5);
    case 'cone':
      return around(1.01 * Math.max(primitive.topRadius, 1), 0.5);
    case 'torus':
      return around(1.01 * (1 + primitive.tube), 1.01 * primitive.tube);
    case 'quadric':
      return primitive.bounds;
    default:
      return around(1.01, 1.01);
  }
}

export function quadricOf(primitive: Primitive): Quadric {
  const none = [0, 0, 0] as const;
  if (primitive.kind === 'quadric') return primitive.quadric;
  if (primitive.kind === 'sphere') return { squares: [1, 1, 1], mixed: none, linear: none, constant: -1 };
  if (primitive.kind !== 'cone') return { squares: none, mixed: none, linear: none, constant: -1 };
  const [middle, slope] = [(1 + primitive.topRadius) / 2, primitive.topRadius - 1];
  return {
    squares: [1, -slope * slope, 1],
    mixed: none,
    linear: [0, -2 * middle * slope, 0],
    constant: -middle * middle,
  };
}

/** The one number, if any, that a primitive's UVs depend on. */
export function proportionOf(primitive: Primitive): number {
  if (primitive.kind === 'disk') return primitive.innerRadius;
  return primitive.kind === 'cone' ? primitive.topRadius : primitive.kind === 'torus' ? primitive.tube : 0;
}
