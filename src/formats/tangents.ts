import type { Mesh } from '../geometry/mesh.ts';
import { smoothNormals } from '../geometry/normals.ts';
import { unpackNormal } from '../geometry/octahedral.ts';
import { cross, length, normalize, vec3At } from '../geometry/vec3.ts';
import { pickVertices } from './pick-vertices.ts';

/** A tangent nearer to the normal than this many radians gives no direction. */
const LEAST_ANGLE = 1e-3;
/** How many of a vertex's copies are searched for an equal tangent, before another is made. */
const MAX_COPIES_SEARCHED = 16;

/**
 * The mesh, with MikkTSpace tangents wherever its own are absent or degenerate, for a normal map on the given UV set.
 * One that needs none, or has no such UVs, comes back as it is.
 */
export async function withTangents(mesh: Mesh, uvSet = 0): Promise<Mesh> {
  const uvs = uvSet === 0 ? mesh.uvs : mesh.uvs1;
  if (!uvs || mesh.indices.every((vertex) => hasTangent(mesh, vertex))) return mesh;
  const tangents = await cornerTangents(mesh, uvs);
  for (const [corner, vertex] of mesh.indices.entries()) {
    if (mesh.tangents && hasTangent(mesh, vertex))
      tangents.set(mesh.tangents.subarray(4 * vertex, 4 * vertex + 4), 4 * corner);
  }
  return splitByTangent(mesh, tangents);
}

function hasTangent({ tangents, normals }: Mesh, vertex: number): boolean {
  if (!tangents || !(Math.abs(tangents[4 * vertex + 3]) > 0)) return false;
  const along = normalize([tangents[4 * vertex], tangents[4 * vertex + 1], tangents[4 * vertex + 2]]);
  return length(normals ? cross(along, normalize(vec3At(normals, vertex))) : along) > LEAST_ANGLE;
}

async function cornerTangents({ positions, normals, indices }: Mesh, uvs: Float32Array): Promise<Float32Array> {
  const { MeshoptTangents } = await import('meshoptimizer/tangents');
  await MeshoptTangents.ready;
  // Measured from one of its vertices, a model at map coordinates fits single precision.
  const origin = vec3At(positions, indices[0]);
  const points = new Float32Array(3 * indices.length).map(
    (_, i) => positions[3 * indices[Math.floor(i / 3)] + (i % 3)] - origin[i % 3],
  );
  const coordinates = new Float32Array(2 * indices.length).map((_, i) => uvs[2 * indices[i >> 1] + (i % 2)]);

  const directions = new Float32Array(points.length);
  let smooth: Uint32Array | undefined;
  for (const [corner, vertex] of indices.entries()) {
    let normal = normals && vec3At(normals, vertex);
    if (!normal || !(length(normal) > 0)) {
      smooth ??= smoothNormals(
        points,
        indices.map((_, i) => i),
      );
      normal = unpackNormal(smooth[corner]);
    }
    directions.set(normalize(normal), 3 * corner);
  }

  const tangents = MeshoptTangents.generateTangents(null, points, 3, directions, 3, coordinates, 2, ['Compatible']);
  // Our v runs down the picture, and a normal map's green points up it.
  for (let at = 3; at < tangents.length; at += 4) tangents[at] *= -1;
  return tangents;
}

/** Copies a vertex whose corners differ in their tangents. The others keep their numbers, for lines and points. */
function splitByTangent(mesh: Mesh, byCorner: Float32Array): Mesh {
  const sources = Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => vertex);
  const firstCorner = sources.map(() => -1);
  const nextCopy = sources.map(() => -1);
  const agree = (a: number, b: number): boolean =>
    [0, 1, 2, 3].every((k) => byCorner[4 * a + k] === byCorner[4 * b + k]);

  const indices = mesh.indices.map((vertex, corner) => {
    if (firstCorner[vertex] < 0) firstCorner[vertex] = corner;
    for (let copy = vertex, tried = 0; copy >= 0 && tried < MAX_COPIES_SEARCHED; copy = nextCopy[copy], tried++) {
      if (agree(firstCorner[copy], corner)) return copy;
    }
    firstCorner.push(corner);
    nextCopy.push(nextCopy[vertex]);
    nextCopy[vertex] = sources.push(vertex) - 1;
    return nextCopy[vertex];
  });
  const tangents = new Float32Array(4 * sources.length).map((_, i) => byCorner[4 * firstCorner[i >> 2] + (i % 4)] ?? 0);
  return { ...mesh, ...pickVertices(mesh, sources), indices, tangents };
}
