// What a model needs in order to move, as plain data.

import type { Deformer, Movable } from '../geometry/deform.ts';
import type { Matrix } from '../geometry/matrix.ts';

export interface Rig {
  /** Parents come before their children. */
  readonly nodes: readonly RigNode[];
  /** One for each of the model's parts. */
  readonly bindings: readonly Binding[];
  readonly clips: readonly Clip[];
}

/** The values that a clip can change. A rotation is a quaternion, and the weights are those of morph targets. */
export type NodeValues = Readonly<Record<'translation' | 'rotation' | 'scale' | 'weights', readonly number[]>>;

export interface RigNode extends NodeValues {
  readonly parent?: number;
  /** Stands for the translation, rotation and scale, until a clip changes one. */
  readonly matrix?: Matrix;
  readonly skin?: Skin;
}

export interface Skin {
  /** Numbers of nodes. */
  readonly joints: readonly number[];
  /** Sixteen numbers for each joint: from the mesh's space to the joint's, when they were bound. */
  readonly unbind: Float32Array;
}

/** How a part follows its node. */
export interface Binding {
  readonly node: number;
  /** Its place within the node, if it is one of several copies. */
  readonly offset?: Matrix;
  /** Absent if the part is rigid. */
  readonly body?: Body;
}

/** A mesh's vertices before any pose, and what moves them. */
export interface Body extends Movable, Deformer {
  /** Whether its normals are those of its faces. */
  readonly isFlat: boolean;
}

export interface Clip {
  /** Unique in the model. */
  readonly name: string;
  readonly seconds: number;
  readonly channels: readonly Channel[];
}

export interface Channel {
  readonly node: number;
  readonly path: keyof NodeValues;
  readonly interpolation: 'STEP' | 'LINEAR' | 'CUBICSPLINE';
  readonly times: Float32Array;
  /** A value for each time. A spline has three: the slope before, the value, and the slope after. */
  readonly values: Float32Array;
}
