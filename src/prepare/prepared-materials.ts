// The materials of a Frame, and the maps that vary them.

import type { Vec3 } from '../geometry/vec3.ts';
import type { TexelEncoding } from '../image/mipmaps.ts';
import type { MaterialModel } from '../scene/schema/materials.ts';
import type { FILTERS, WRAPS } from '../scene/schema/textures.ts';

export interface PreparedMaterial {
  readonly model: MaterialModel;
  readonly color: Vec3;
  readonly emission: Vec3;
  readonly backEmission: boolean;
  readonly opacity: number;
  readonly specular: Vec3;
  readonly shininess: number;
  readonly mirror: Vec3;
  readonly transmission: number;
  readonly ior: number;
  readonly doubleSided: boolean;
  readonly vertexColors: boolean;
  readonly alphaCutoff: number | null;
  /** Its own 4 x 4 mask, with the cell (x, y) in bit x + 4y. */
  readonly mask: number | null;
  readonly roughness: number;
  readonly metallic: number;
  readonly gaussianFacets: boolean;
  readonly indexReal: Vec3;
  readonly indexImaginary: Vec3;
  readonly thin: boolean;
  /** Zero, until a map gives the normal in tangent space. */
  readonly bump: Vec3;
  readonly normalStrength: number;
  readonly occlusion: number;
  readonly occlusionStrength: number;
  /** They multiply the values above. A map of opacity comes first. */
  readonly maps: readonly PreparedMap[];
}

export const MAP_TARGETS = [
  'color',
  'opacity',
  'emission',
  'specular',
  'shininess',
  'roughness',
  'metallic',
  'mirror',
  'transmission',
  'ior',
  'normal',
  'occlusion',
] as const;
export type MapTarget = (typeof MAP_TARGETS)[number];

type Wrap = (typeof WRAPS)[number];

/** One reading of a picture. */
export interface PreparedMap {
  readonly texture: number;
  readonly uvSet: number;
  /** A 2 x 3 matrix for the UVs, by columns. */
  readonly transform: readonly number[];
  readonly wraps: readonly [Wrap, Wrap];
  readonly filter: (typeof FILTERS)[number];
  /** The values that it serves, and for each number, the channel that gives it. */
  readonly channels: Partial<Record<MapTarget, number>>;
}

export interface PreparedTexture {
  readonly width: number;
  readonly height: number;
  readonly encoding: TexelEncoding;
  /** A word per texel. Each level has half the width and height of the one before, rounded down, and at least 1. */
  readonly levels: readonly Uint32Array[];
}
