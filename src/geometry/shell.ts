// The pieces of a solid's leaf, as one list of vertices that a boolean operation can carry along.

import { mat4d } from 'wgpu-matrix';
import { transformNormal, transformPoint } from './matrix.ts';
import type { Piece } from './solid.ts';
import { determinant } from './transform.ts';
import { addScaled, clamp, cross, dot, normalize, scale, sub, type Vec3, vec3At, ZERO } from './vec3.ts';
import { weld } from './weld.ts';

/** Where a vertex's numbers start, and how many it has. Its position comes first. */
export const VERTEX = { normal: 3, uv: 6, color: 8, piece: 12, size: 13 } as const;

export interface Shell {
  readonly vertices: Float32Array;
  readonly indices: Uint32Array;
  /** For each vertex, the first at the same place. */
  readonly welded: Uint32Array;
}

export interface Stance {
  /** Positions are measured from here, so that single precision suffices. */
  readonly origin: Vec3;
  /** How far the surface is moved outward. */
  readonly swell: number;
  /** It is cut away, so the result lies on its outer side. */
  readonly reversed: boolean;
}

export function shellOf(chosen: readonly number[], pieces: readonly Piece[], stance: Stance): Shell {
  const count = chosen.reduce((sum, piece) => sum + pieces[piece].mesh.positions.length / 3, 0);
  const vertices = new Float32Array(VERTEX.size * count);
  const positions = new Float32Array(3 * count);
  const triangles: number[][] = [];
  let first = 0;
  for (const piece of chosen) {
    const { mesh, matrix } = pieces[piece];
    const inverse = mat4d.inverse(matrix);
    for (let i = 0; i < mesh.positions.length / 3; i++) {
      const at = VERTEX.size * (first + i);
      const position = sub(transformPoint(matrix, vec3At(mesh.positions, i)), stance.origin);
      const normal = mesh.normals ? normalize(transformNormal(inverse, vec3At(mesh.normals, i))) : ZERO;
      positions.set(position, 3 * (first + i));
      vertices.set(scale(normal, stance.reversed ? -1 : 1), at + VERTEX.normal);
      vertices.set(mesh.uvs?.subarray(2 * i, 2 * i + 2) ?? [], at + VERTEX.uv);
      vertices.set(mesh.colors?.subarray(4 * i, 4 * i + 4) ?? [1, 1, 1, 1], at + VERTEX.color);
      vertices[at + VERTEX.piece] = piece;
    }
    const order = determinant(matrix) < 0 ? [2, 1, 0] : [0, 1, 2];
    for (let i = 0; i < mesh.indices.length; i += 3) triangles.push(order.map((k) => first + mesh.indices[i + k]));
    first += mesh.positions.length / 3;
  }

  const welded = weld(positions);
  const faces = triangles.filter(
    ([a, b, c]) => welded[a] !== welded[b] && welded[b] !== welded[c] && welded[c] !== welded[a],
  );
  if (volumeOf(faces, positions) < 0) for (const face of faces) face.reverse();
  const outward = stance.swell > 0 ? outwardAt(faces, positions, welded) : [];
  for (const [i, place] of welded.entries()) {
    vertices.set(addScaled(vec3At(positions, i), normalize(outward[place] ?? ZERO), stance.swell), VERTEX.size * i);
  }
  return { vertices, indices: new Uint32Array(faces.flat()), welded };
}

function volumeOf(faces: readonly number[][], positions: Float32Array): number {
  const at = (vertex: number): Vec3 => vec3At(positions, vertex);
  return faces.reduce((sum, [a, b, c]) => sum + dot(at(a), cross(at(b), at(c))) / 6, 0);
}

/** The normals of the faces round each place, weighted by their angles there. */
function outwardAt(faces: readonly number[][], positions: Float32Array, welded: Uint32Array): Vec3[] {
  const sums = new Array<Vec3>(welded.length).fill(ZERO);
  for (const face of faces) {
    const corners = face.map((vertex) => vec3At(positions, vertex));
    const edges = corners.map((corner, i) => normalize(sub(corners[(i + 1) % 3], corner)));
    const normal = normalize(cross(edges[0], edges[1]));
    for (const [i, vertex] of face.entries()) {
      const angle = Math.acos(clamp(-dot(edges[i], edges[(i + 2) % 3]), -1, 1));
      sums[welded[vertex]] = addScaled(sums[welded[vertex]], normal, angle);
    }
  }
  return sums;
}
