import type { Exact } from './exact.ts';

/** Indexed triangles, lines and points as a file or a shape gives them. Front faces run counter-clockwise. */
export interface Mesh {
  /** Three per vertex. Doubles keep a small model at map coordinates whole. */
  readonly positions: Float32Array | Float64Array;
  /** Three per triangle. */
  readonly indices: Uint32Array;
  /** Three per vertex, of any length. Where they are absent or zero, smooth ones are made. */
  readonly normals?: Float32Array;
  /** Two per vertex. As in glTF, (0, 0) is a picture's top left corner. */
  readonly uvs?: Float32Array;
  /** A second set. */
  readonly uvs1?: Float32Array;
  /** Four per vertex: linear colour and alpha. */
  readonly colors?: Float32Array;
  /** Four per vertex, as in glTF. Where a normal map needs them and they are absent, MikkTSpace makes them. */
  readonly tangents?: Float32Array;
  /** Two indices per segment. */
  readonly lines?: Uint32Array;
  /** One index per point. */
  readonly points?: Uint32Array;
  /** The true surface, for the tracers. */
  readonly exact?: Exact;
  /** Ever fewer triangles over the same vertices, each with its greatest distance from the true surface. */
  readonly coarser?: readonly { readonly indices: Uint32Array; readonly error: number }[];
}
