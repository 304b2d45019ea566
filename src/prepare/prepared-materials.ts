// The materials of a Frame, and the maps that vary them.

import type { Program } from '../formula/graph.ts';
import type { Matrix } from '../geometry/matrix.ts';
import type { Vec2, Vec3 } from '../geometry/vec3.ts';
import type { TexelEncoding } from '../image/mipmaps.ts';
import { PROJECTIONS, SOLIDS } from '../scene/schema/map-kinds.ts';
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
  /** Light inside it falls by a factor of e in a distance of one over this. */
  readonly absorption: Vec3;
  readonly constantWeights: boolean;
  /** Whether `roughness` spreads its branches. */
  readonly blurs: boolean;
  /** Zero, until a map gives the normal in tangent space. */
  readonly bump: Vec3;
  /** Zero, until a bump map gives the gradient of its height, in the object's own coordinates. */
  readonly slope: Vec3;
  readonly reflection: PreparedReflection | null;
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
  'bump',
] as const;
export type MapTarget = (typeof MAP_TARGETS)[number];

type Wrap = (typeof WRAPS)[number];

export const SOURCES = ['picture', ...SOLIDS, 'formula'] as const;
export const PLACINGS = ['uvs', ...PROJECTIONS, 'solid', 'formula'] as const;

export interface PictureSource {
  readonly kind: 'picture';
  readonly texture: number;
  readonly wraps: readonly [Wrap, Wrap];
  readonly filter: (typeof FILTERS)[number];
}

export interface SolidSource {
  readonly kind: (typeof SOLIDS)[number];
  readonly octaves: number;
  readonly gain: number;
  readonly turbulence: number;
}

export interface FormulaSource {
  readonly kind: 'formula';
  /** Of x, y, z, u and v. It gives red, green and blue; or for a bump, the height's five derivatives. */
  readonly program: Program;
  /** The time comes first. */
  readonly parameters: readonly number[];
  /** The results are held between these, and then multiplied by `gain`. */
  readonly limits: Vec2;
  readonly gain: number;
}

/** One reading of a picture, a solid or a formula. */
export interface PreparedMap {
  readonly source: PictureSource | SolidSource | FormulaSource;
  readonly placing: (typeof PLACINGS)[number];
  readonly uvSet: number;
  /** A 2 x 3 matrix for the UVs, by columns. */
  readonly transform: readonly number[];
  /** From the object's own coordinates to a solid's, or the rotation to a projection's. */
  readonly toMap: Matrix;
  /** The part of a projection's UVs that the picture fills: left, top, width and height. */
  readonly window: readonly number[];
  /** About a round projection's axis, in whole turns. */
  readonly facing: number;
  /** How far under the surface a solid is read. */
  readonly inset: number;
  /** As shares of the material's value: a solid's two ends, or a label's base and factor. */
  readonly range?: { readonly low: Vec3; readonly high: Vec3 };
  readonly relief?: Relief;
  /** The values that it serves, and for each number, the channel that gives it. */
  readonly channels: Partial<Record<MapTarget, number>>;
}

/** How a bump map's values become slopes. */
export interface Relief {
  /** The least distances, in the map's space, over which a slope is measured. */
  readonly steps: Vec3;
  readonly height: number;
  /** The height is in units of the map's y, not the object's. */
  readonly relative: boolean;
}

export interface PreparedReflection {
  /** Textures: a panorama, or the six sides of a cube. */
  readonly faces: readonly number[];
  readonly gain: number;
  /** The sine and cosine of its rotation about y. */
  readonly turn: Vec2;
}

/** An instance's own coordinates: those of its file or shape, before any transform. */
export interface OwnSpace {
  /** They are ownOffset + ownScale × a prepared mesh's positions. */
  readonly ownScale: Vec3;
  readonly ownOffset: Vec3;
  /** The box that a projection fits. */
  readonly fitCentre: Vec3;
  readonly fitSize: Vec3;
}

export interface PreparedTexture {
  readonly width: number;
  readonly height: number;
  readonly encoding: TexelEncoding;
  /** A word per texel. Each level has half the width and height of the one before, rounded down, and at least 1. */
  readonly levels: readonly Uint32Array[];
  /** If it is there, the levels are summed-area tables, in units of this brightness. */
  readonly peak?: number;
}
