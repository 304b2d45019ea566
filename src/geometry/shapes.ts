// The built-in shapes at unit size, so that one mesh serves every size of a shape.

import type { Primitive } from './exact.ts';
import type { Mesh } from './mesh.ts';
import { sinCos } from './transform.ts';
import { add, addScaled, cross, normalize, scale, type Vec3 } from './vec3.ts';

interface Vertex {
  readonly position: Vec3;
  readonly normal: Vec3;
  readonly uv: readonly number[];
}

/** Rows of vertices, from top to bottom and from left to right as seen from the front. */
type Sheet = readonly (readonly Vertex[])[];

/** A point of a profile that is turned about y, and its normal, as [distance from the axis, y]. */
type ProfilePoint = readonly [radius: number, y: number, normalRadius: number, normalY: number];

/** A circle of this many sides lies within 0.054% of its radius. */
const SEGMENTS = 96;

/** Of radius 1. */
export function sphere(segments?: number): Mesh {
  const rings = Math.ceil((segments ?? SEGMENTS) / 2);
  const profile = steps(rings, (t): ProfilePoint => {
    const [radius, y] = sinCos(180 * t);
    return [radius, y, radius, y];
  });
  return rounded([lathe(profile, segments)], segments, { kind: 'sphere' }, 2);
}

/** With edges of length 1. */
export function box(): Mesh {
  const sides = [0, 90, 180, 270].map((angle) => {
    const [x, z] = sinCos(angle);
    return square([x, 0, z], [0, -1, 0], 0.5);
  });
  return meshOf([...sides, square([0, 1, 0], [0, 0, 1], 0.5), square([0, -1, 0], [0, 0, -1], 0.5)]);
}

/** With edges of length 1, facing +y. */
export const plane = (): Mesh => meshOf([square([0, 1, 0], [0, 0, 1], 0)]);

/** Of radius 1, facing +y. */
export function disk(innerRadius: number, segments?: number): Mesh {
  return rounded([cap(innerRadius, 1, 0, 1, segments)], segments, { kind: 'disk', innerRadius }, 1);
}

/** Of height 1 and radius 1 at the bottom. A top radius of 1 makes a cylinder. */
export function cone(topRadius: number, capped: boolean, segments?: number): Mesh {
  // Rings that crowd toward a tip keep interpolated normals true, where single long triangles would show.
  const rings = topRadius === 1 ? 1 : 8;
  const profile = steps(rings, (t): ProfilePoint => [topRadius * (1 - t * t) + t * t, 0.5 - t * t, 1, 1 - topRadius]);
  const side = lathe(profile, segments).map((row) =>
    row.map((vertex) => ({ ...vertex, uv: [vertex.uv[0], 0.5 - vertex.position[1]] })),
  );
  const sheets = capped ? [side, cap(0, topRadius, 0.5, 1, segments), cap(1, 0, -0.5, -1, segments)] : [side];
  return rounded(sheets, segments, { kind: 'cone', topRadius, capped }, Math.max(topRadius, 1));
}

/** The tube's centre line has radius 1. */
export function torus(tube: number, segments?: number): Mesh {
  const profile = steps(Math.max(Math.ceil((segments ?? SEGMENTS) / 2), 3), (t): ProfilePoint => {
    const [outward, up] = sinCos(360 * t - 90);
    return [1 + tube * outward, tube * up, outward, up];
  });
  return rounded([lathe(profile, segments)], segments, { kind: 'torus', tube }, 1 + 5 * tube);
}

/** Unless its segments are given, a shape is exact, and has coarser meshes too. They err as a circle of radius `sag` does. */
function rounded(sheets: readonly Sheet[], segments: number | undefined, shape: Primitive, sag: number): Mesh {
  if (segments) return meshOf(sheets);
  const coarser = [2, 4, 8, 16].map((stride) => ({
    indices: trianglesOf(sheets, stride),
    error: sag * (1 - Math.cos((Math.PI * stride) / SEGMENTS)),
  }));
  return { ...meshOf(sheets), exact: { shape }, coarser };
}

function steps<Value>(count: number, at: (t: number) => Value): Value[] {
  return Array.from({ length: count + 1 }, (_, i) => at(i / count));
}

/** The seam is at -z, away from the default camera. */
function lathe(profile: readonly ProfilePoint[], segments = SEGMENTS): Sheet {
  return profile.map(([radius, y, normalRadius, normalY], row) =>
    steps(segments, (u): Vertex => {
      const [x, z] = sinCos(360 * u - 180);
      return {
        position: [radius * x, y, radius * z],
        normal: normalize([normalRadius * x, normalY, normalRadius * z]),
        uv: [u, row / (profile.length - 1)],
      };
    }),
  );
}

function cap(fromRadius: number, toRadius: number, y: number, facing: number, segments?: number): Sheet {
  const diameter = 2 * Math.max(fromRadius, toRadius) || 1;
  const profile = [fromRadius, toRadius].map((radius): ProfilePoint => [radius, y, 0, facing]);
  const uvAt = ([x, , z]: Vec3): number[] => [0.5 + x / diameter, 0.5 + (facing * z) / diameter];
  return lathe(profile, segments).map((row) => row.map((vertex) => ({ ...vertex, uv: uvAt(vertex.position) })));
}

function square(normal: Vec3, down: Vec3, offset: number): Sheet {
  const right = cross(normal, down);
  return steps(1, (v) =>
    steps(1, (u) => ({
      position: add(scale(normal, offset), addScaled(scale(right, u - 0.5), down, v - 0.5)),
      normal,
      uv: [u, v],
    })),
  );
}

function meshOf(sheets: readonly Sheet[]): Mesh {
  const vertices = sheets.flat(2);
  return {
    positions: new Float32Array(vertices.flatMap(({ position }) => position)),
    normals: new Float32Array(vertices.flatMap(({ normal }) => normal)),
    uvs: new Float32Array(vertices.flatMap(({ uv }) => uv)),
    indices: trianglesOf(sheets, 1),
  };
}

/** Over every `stride`th row and column. */
function trianglesOf(sheets: readonly Sheet[], stride: number): Uint32Array {
  const vertices = sheets.flat(2);
  const coincide = (a: number, b: number): boolean =>
    vertices[a].position.every((x, axis) => x === vertices[b].position[axis]);
  const indices: number[] = [];
  let first = 0;
  for (const sheet of sheets) {
    const width = sheet[0].length;
    const down = Math.min(stride, sheet.length - 1);
    for (let row = 0; row + down < sheet.length; row += down) {
      for (let column = 0; column + stride < width; column += stride) {
        const above = first + row * width + column;
        const below = above + down * width;
        // At a pole, one of the two triangles has no area.
        if (!coincide(below, below + stride)) indices.push(above, below, below + stride);
        if (!coincide(above, above + stride)) indices.push(above, below + stride, above + stride);
      }
    }
    first += sheet.length * width;
  }
  return new Uint32Array(indices);
}
