import { InputError } from '../errors.ts';
import { type Bounds, centreOf, union } from '../geometry/bounds.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { smoothNormals } from '../geometry/normals.ts';
import { packNormal, packTangent } from '../geometry/octahedral.ts';
import { clamp, largest, map, scale, sub, type Vec3, vec3At, ZERO } from '../geometry/vec3.ts';
import type { Level, PreparedMesh, StrokeMesh } from './prepared.ts';

/** The source's positions are centre + size × the prepared ones. */
export interface Unit<Prepared> {
  readonly mesh: Prepared;
  readonly centre: Vec3;
  readonly size: number;
}

/** It shares its triangles, and all else that a pose leaves alone, with the mesh at rest. */
export interface DeformedMesh extends PreparedMesh {
  readonly rest: PreparedMesh;
}

/** How many of a vertex's copies are searched for an equal normal, before another is made. */
const MAX_COPIES_SEARCHED = 16;

/** The mesh must have a triangle. `at` names it in errors. */
export function prepareMesh(source: Mesh, at: string): Unit<PreparedMesh> {
  const { exact, coarser = [] } = source;
  const { positions, bounds, centre, size } = toUnitSize(source.positions, source.indices, at, exact !== undefined);
  // Vertices are numbered by first use, so with the coarsest level first, each level needs only the first few.
  const lists = [source, ...coarser].map(({ indices }) => indices).reverse();
  const corners = concat(lists);
  const split = splitVertices(corners, cornerNormals({ ...source, indices: corners }, positions), positions.length / 3);
  let start = 0;
  const parts = lists.map(({ length }) => {
    start += length;
    return split.indices.subarray(start - length, start);
  });
  const allIndices = concat(parts.reverse());
  const mesh: PreparedMesh = {
    positions: gather(positions, split.vertices, 3),
    normals: split.normals,
    ...attributesOf(source, split.vertices),
    indices: allIndices.subarray(0, source.indices.length),
    allIndices,
    bounds: exact?.bounds ? union(bounds, exact.bounds) : bounds,
    exact: exact?.shape,
    levels: source.coarser && levelsOf(parts, coarser),
  };
  return { mesh, centre, size };
}

/** `source` is a pose of the mesh that `rest` was prepared from, whose vertices stay split as they were. */
export function prepareDeformed(source: Mesh, rest: PreparedMesh, at: string): Unit<DeformedMesh> {
  const { positions, bounds, centre, size } = toUnitSize(source.positions, source.indices, at);
  const packed = cornerNormals(source, positions);
  const [vertices, normals] = [new Uint32Array(rest.normals.length), new Uint32Array(rest.normals.length)];
  for (let corner = 0; corner < packed.length; corner++) {
    vertices[rest.indices[corner]] = source.indices[corner];
    normals[rest.indices[corner]] = packed[corner];
  }
  const tangents = attributesOf({ tangents: source.tangents }, vertices);
  return {
    mesh: { ...rest, positions: gather(positions, vertices, 3), normals, ...tangents, bounds, rest },
    centre,
    size,
  };
}

function concat(lists: readonly Uint32Array[]): Uint32Array {
  if (lists.length === 1) return lists[0];
  const whole = new Uint32Array(lists.reduce((sum, { length }) => sum + length, 0));
  lists.reduce((start, list) => {
    whole.set(list, start);
    return start + list.length;
  }, 0);
  return whole;
}

function levelsOf([finest, ...parts]: readonly Uint32Array[], coarser: readonly { error: number }[]): Level[] {
  let end = finest.length / 3;
  return parts.map((indices, i) => {
    const triangles = indices.length / 3;
    end += triangles;
    const vertices = indices.reduce((a, b) => Math.max(a, b)) + 1;
    return { firstTriangle: end - triangles, triangles, vertices, error: coarser[i].error };
  });
}

/** The mesh must have a line or a point. */
export function prepareStrokeMesh(source: Mesh, at: string): Unit<StrokeMesh> {
  const { lines = [], points = [] } = source;
  const given = new Uint32Array(lines.length + 2 * points.length).map((_, i) =>
    i < lines.length ? lines[i] : points[(i - lines.length) >> 1],
  );
  const { positions, bounds, centre, size } = toUnitSize(source.positions, given, at);
  const { indices: ends, vertices } = splitVertices(given, new Uint32Array(given.length), positions.length / 3);
  const { colors } = attributesOf({ colors: source.colors }, vertices);
  return { mesh: { positions: gather(positions, vertices, 3), colors, ends, bounds }, centre, size };
}

function toUnitSize(source: Mesh['positions'], indices: Uint32Array, at: string, stays = false) {
  const { min, max } = usedBounds(source, indices);
  if (![...min, ...max].every(Number.isFinite)) throw new InputError('a vertex is missing or not finite', { at });
  // A power of two and a round centre lose no bits of a single-precision model, so its parts still meet.
  const size = stays ? 1 : 2 ** Math.ceil(Math.log2(largest(sub(max, min)) / 2 || 1));
  const centre = stays ? ZERO : map(centreOf({ min, max }), (x) => (Math.round((4 * x) / size) * size) / 4);
  const toUnit = (point: Vec3): Vec3 => map(scale(sub(point, centre), 1 / size), Math.fround);

  const positions = new Float32Array(source.length);
  for (let axis = 0; axis < 3; axis++) {
    for (let i = axis; i < positions.length; i += 3) positions[i] = (source[i] - centre[axis]) / size;
  }
  return { positions, bounds: { min: toUnit(min), max: toUnit(max) }, centre, size };
}

function attributesOf({ uvs, uvs1, colors, tangents }: Partial<Mesh>, vertices: Uint32Array): Partial<PreparedMesh> {
  const finite = (x: number): number => (Number.isFinite(x) ? x : 0);
  const fractions =
    colors && new Uint16Array(gather(colors, vertices, 4).map((x) => Math.round(65535 * clamp(x, 0, 1))));
  return {
    ...(uvs && { uvs: gather(uvs, vertices, 2).map(finite) }),
    ...(uvs1 && { uvs1: gather(uvs1, vertices, 2).map(finite) }),
    ...(fractions && { colors: fractions, translucent: fractions.some((x, i) => i % 4 === 3 && x < 65535) }),
    ...(tangents && {
      tangents: vertices.map((v) => packTangent(...vec3At(tangents.subarray(4 * v), 0), tangents[4 * v + 3])),
    }),
  };
}

function usedBounds(positions: Mesh['positions'], indices: Uint32Array): Bounds {
  const used = new Uint8Array(positions.length / 3);
  let highest = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    used[indices[corner]] = 1;
    highest = Math.max(highest, indices[corner]);
  }
  const box = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let vertex = 0; highest < used.length && vertex <= highest; vertex++) {
    for (let axis = 0; used[vertex] && axis < 3; axis++) {
      box[axis] = Math.min(box[axis], positions[3 * vertex + axis]);
      box[3 + axis] = Math.max(box[3 + axis], positions[3 * vertex + axis]);
    }
  }
  return { min: vec3At(box, 0), max: vec3At(box, 1) };
}

/** The mesh's own normals where it has usable ones, else smooth ones. */
function cornerNormals({ normals, indices }: Mesh, positions: Float32Array): Uint32Array {
  if (!normals) return smoothNormals(positions, indices);
  const given = new Float64Array(positions.length / 3);
  for (let vertex = 0; vertex < given.length; vertex++) {
    const x = normals[3 * vertex];
    const y = normals[3 * vertex + 1];
    const z = normals[3 * vertex + 2];
    const size = x * x + y * y + z * z;
    given[vertex] = size > 0 && size < Infinity ? packNormal(x, y, z) : -1;
  }
  const packed = given.includes(-1) ? smoothNormals(positions, indices) : new Uint32Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    if (given[indices[corner]] >= 0) packed[corner] = given[indices[corner]];
  }
  return packed;
}

interface Split {
  readonly indices: Uint32Array;
  /** For each new vertex, the one that it is a copy of. */
  readonly vertices: Uint32Array;
  readonly normals: Uint32Array;
}

/** Makes a vertex for each pair of a used vertex and a normal, in the order of first use. */
function splitVertices(source: Uint32Array, packed: Uint32Array, vertexCount: number): Split {
  const indices = new Uint32Array(source.length);
  const vertices = new Uint32Array(source.length);
  const normals = new Uint32Array(source.length);
  const lastCopy = new Int32Array(vertexCount).fill(-1);
  const earlierCopy = new Int32Array(source.length);
  let count = 0;
  for (let corner = 0; corner < source.length; corner++) {
    const vertex = source[corner];
    let copy = lastCopy[vertex];
    for (let tried = 1; copy >= 0 && normals[copy] !== packed[corner]; tried++) {
      copy = tried < MAX_COPIES_SEARCHED ? earlierCopy[copy] : -1;
    }
    if (copy < 0) {
      copy = count++;
      vertices[copy] = vertex;
      normals[copy] = packed[corner];
      earlierCopy[copy] = lastCopy[vertex];
      lastCopy[vertex] = copy;
    }
    indices[corner] = copy;
  }
  return { indices, vertices: vertices.subarray(0, count), normals: normals.slice(0, count) };
}

function gather(values: Float32Array, vertices: Uint32Array, width: number): Float32Array {
  const gathered = new Float32Array(width * vertices.length);
  for (let i = 0; i < vertices.length; i++) {
    for (let k = 0; k < width; k++) gathered[width * i + k] = values[width * vertices[i] + k];
  }
  return gathered;
}
