// Measures of a model's surface, for choosing how to show it.

import { boundsOf, centreOf } from '../geometry/bounds.ts';
import { transformPoint } from '../geometry/matrix.ts';
import { transformArea } from '../geometry/transform.ts';
import { cross, length, mix, normalize, scale, sub, type Vec3, vec3At, ZERO } from '../geometry/vec3.ts';
import type { ModelPart } from './scene.ts';

const SAMPLE_BUDGET = 4096;
const LEAST_SAMPLES_PER_PART = 4;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export interface SurfaceSample {
  readonly position: Vec3;
  readonly normal: Vec3;
  /** Of the surface that it stands for. */
  readonly area: number;
  readonly material: string;
}

/** Points spread over the triangles, equally many on each part, however large it is. */
export function sampleSurface(parts: readonly ModelPart[]): SurfaceSample[] {
  const share = Math.max(SAMPLE_BUDGET / parts.length, LEAST_SAMPLES_PER_PART);
  return parts.flatMap((part) => {
    const triangles = part.mesh.indices.length / 3;
    // A whole number on each triangle makes the areas of a simple part exact.
    const count = triangles && (triangles * Math.floor(share / triangles) || Math.floor(share));
    return Array.from({ length: count }, (_, i) => {
      const spread = (i * GOLDEN_RATIO) % 1;
      const triangle = count >= triangles ? i % triangles : Math.floor(spread * triangles);
      return sampleOn(part, triangle, spread, (i + 0.5) / count, triangles / count);
    });
  });
}

function sampleOn(part: ModelPart, triangle: number, u: number, v: number, weight: number): SurfaceSample {
  const { mesh, matrix, material } = part;
  const [a, b, c] = [0, 1, 2].map((k) => vec3At(mesh.positions, mesh.indices[3 * triangle + k]));
  const point = mix(a, mix(b, c, u), Math.sqrt(v));
  const local = scale(cross(sub(b, a), sub(c, a)), weight / 2);
  const area = matrix ? transformArea(matrix, local) : local;
  return {
    position: matrix ? transformPoint(matrix, point) : point,
    normal: normalize(area),
    area: length(area),
    material,
  };
}

/** Roughly the middle of the triangles' bounds. */
export function modelCentre(parts: readonly ModelPart[]): Vec3 {
  const samples = sampleSurface(parts);
  return samples.length > 0 ? centreOf(boundsOf(samples.map(({ position }) => position))) : ZERO;
}
