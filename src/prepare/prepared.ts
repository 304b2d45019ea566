// What both renderers read. All of it survives a structured clone. A part that did not change between two frames
// keeps its identity, which is how a backend knows what to upload. "World" space is the scene's, moved by `origin`.

import type { Bounds } from '../geometry/bounds.ts';
import type { Exact } from '../geometry/exact.ts';
import type { Matrix } from '../geometry/matrix.ts';
import type { Vec2, Vec3 } from '../geometry/vec3.ts';
import type { Settings } from '../scene/schema/settings.ts';
import type { OwnSpace, PreparedMaterial, PreparedTexture } from './prepared-materials.ts';

export * from './prepared-materials.ts';

/** One picture to draw. */
export interface Frame {
  readonly settings: Settings;
  readonly run: SampleRun;
  readonly camera: PreparedCamera;
  /** Only what lies on the positive side of them all is there. */
  readonly sections: readonly Plane[];
  readonly lighting: Lighting;
  readonly meshes: readonly PreparedMesh[];
  readonly materials: readonly PreparedMaterial[];
  readonly textures: readonly PreparedTexture[];
  readonly instances: readonly Instance[];
  readonly strokes: Strokes;
  /** For each instance, the bits of `SELECTIONS` that name it. Null if no name is given. */
  readonly selections: Uint32Array | null;
  /** The rasteriser draws only these instances, if they are given. */
  readonly only?: readonly number[];
  /** If there is one, it takes the place of the lighting's `environment` and `surroundings`. */
  readonly panorama: Panorama | null;
  /** A point of the scene near the camera, so that single precision suffices at map coordinates. */
  readonly origin: Vec3;
  /** If things move while the shutter is open: the frame at times spread over it. */
  readonly moments?: readonly Frame[];
  /** It stays the same while the surfaces and their light do, wherever the camera goes. */
  readonly stage: number;
  /** The diffuse light, if radiosity has solved it. The lights that are not patches add theirs to it. */
  readonly solution?: Solution;
}

export interface Solution {
  /**
   * Each triangle's tree of halves. The words start with the place of each instance's roots, one link per triangle.
   * A link leads to a fork: the corner where the halved edge starts, and two links. With `ELEMENT` set, it leads to a
   * patch's index and three vertices.
   */
  readonly trees: Uint32Array;
  /** For the front and the back of each vertex: the mean radiance that arrives, and the share of the most unshot light. */
  readonly light: Float32Array;
}

export const ELEMENT = 2 ** 31;

/** Which of each pixel's samples a method draws. The film gets their mean. */
export interface SampleRun {
  readonly first: number;
  readonly count: number;
  /** Pixels whose film starts with a negative alpha need not be drawn. */
  readonly selective: boolean;
  /** Shading takes notes for the probe. */
  readonly noted?: boolean;
}

/** At least one triangle, all finite, moved so that they lie about the origin, and scaled to about unit size. */
export interface PreparedMesh {
  readonly positions: Float32Array;
  /** One per vertex, from `packNormal`. */
  readonly normals: Uint32Array;
  readonly uvs?: Float32Array;
  readonly uvs1?: Float32Array;
  /** Four 16-bit fractions per vertex, and whether any of their alphas is below 1. */
  readonly colors?: Uint16Array;
  readonly translucent?: boolean;
  /** One per vertex, from `packTangent`. */
  readonly tangents?: Uint32Array;
  readonly indices: Uint32Array;
  readonly bounds: Bounds;
  /** The true surface. A mesh that has one keeps its own origin and size. */
  readonly exact?: Exact['shape'];
  /** Coarser triangles, for the rasteriser. Their indices follow the mesh's own in `allIndices`. */
  readonly levels?: readonly Level[];
  readonly allIndices: Uint32Array;
}

export interface Level {
  readonly firstTriangle: number;
  readonly triangles: number;
  /** It uses only this many, from the first. */
  readonly vertices: number;
  readonly error: number;
}

/** One mesh, placed, with one material. */
export interface Instance {
  readonly mesh: number;
  readonly material: number;
  readonly toWorld: Matrix;
  readonly toObject: Matrix;
  readonly own: OwnSpace;
  /** The transform reverses the winding, so the front side is the clockwise one. */
  readonly mirrored: boolean;
  /** In world space. */
  readonly bounds: Bounds;
}

/** Lines and points. They are drawn over the surfaces, unlit, whatever the method. */
export interface Strokes {
  readonly meshes: readonly StrokeMesh[];
  readonly instances: readonly StrokeInstance[];
}

/** Placed and scaled like a PreparedMesh. */
export interface StrokeMesh extends Pick<PreparedMesh, 'positions' | 'colors' | 'bounds'> {
  /** Two vertices per stroke. A point has the same one twice. */
  readonly ends: Uint32Array;
}

export interface StrokeInstance {
  readonly mesh: number;
  readonly toWorld: Matrix;
  readonly color: Vec3;
  readonly opacity: number;
  readonly vertexColors: boolean;
}

/** Radiance from all around. */
export interface Panorama {
  readonly sharp: PreparedTexture;
  /** Its levels are ever more blurred. */
  readonly blurred: PreparedTexture;
  readonly gain: number;
  /** About y, in whole turns. */
  readonly turn: number;
  /** Whether it also takes the place of the background. */
  readonly behind: boolean;
}

/** A `patch` stands in for a piece of an emitting surface. */
export const LIGHT_KINDS = ['directional', 'point', 'spot', 'patch'] as const;

/** Lights travel in one uniform buffer. */
export const MAX_LIGHTS = 240;

export interface PreparedLight {
  readonly kind: (typeof LIGHT_KINDS)[number];
  readonly position: Vec3;
  /** Of unit length: the way the light travels, or a patch's normal. */
  readonly direction: Vec3;
  /** Colour times intensity. For a patch, radiance times area. */
  readonly intensity: Vec3;
  /** [c, l, q] of the divisor c + l·r + q·r². A patch has [area / π, 0, 1], which is exact on the axis of a disk. */
  readonly falloff: Vec3;
  /** A spot's strength is clamp(cone[0]·cos + cone[1], 0, 1) squared, for the cosine from its axis. */
  readonly cone: Vec2;
  readonly shadows: boolean;
  /** Of the disk that shadow rays aim at; for a directional light, at a distance of 1. */
  readonly radius: number;
}

/** A colour that changes evenly from bottom to top. */
export interface Gradient {
  readonly top: Vec3;
  readonly bottom: Vec3;
}

export interface Lighting {
  readonly lights: readonly PreparedLight[];
  readonly ambient: Vec3;
  /** Radiance that lights the scene, by the y of a direction. Black if there is none. */
  readonly environment: Gradient;
  /** What a mirrored or refracted ray sees when it leaves: the environment, else the background. */
  readonly surroundings: Gradient;
  /** What the eye sees past all objects, by the row of the picture. Null is transparent. */
  readonly background: Gradient | null;
}

/** A vector that is linear in the picture: centre + x·perX + y·perY, in pixels from its centre, with y down. */
export interface PixelMap {
  readonly centre: Vec3;
  readonly perX: Vec3;
  readonly perY: Vec3;
}

export type Plane = readonly [number, number, number, number];

export interface PreparedCamera {
  readonly rayOrigin: PixelMap;
  /** Its component along the camera's axis is 1, so a ray's parameter is the depth. */
  readonly rayDirection: PixelMap;
  /**
   * World to clip space. x/w and y/w are pixels from the picture's centre, with y down.
   * z/w is the nearness: 1 at `near` and 0 at `far`, which spreads a float's precision evenly over depth.
   */
  readonly toClip: Matrix;
  /** Dotted with a point and 1, it gives the depth. */
  readonly depthPlane: Plane;
  readonly near: number;
  readonly far: number;
  /** The depths between which the scene lies, for showing depth as a grey. */
  readonly depthRange: Vec2;
  /** The lens's radius, 0 in a parallel view, and the depth that is sharp. */
  readonly aperture: number;
  readonly focus: number;
}
