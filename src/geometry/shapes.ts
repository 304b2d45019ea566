// The built-in shapes at unit size, so that one mesh serves every size of a shape.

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

/** Of radius 1. */
export function sphere(segments: number): Mesh {
  const rings = Math.ceil(segments / 2);
  const profile = steps(rings, (t): ProfilePoint => {
    const [radius, y] = sinCos(180 * t);
    return [radius, y, radius, y];
  });
  return meshOf([lathe(profile, segments)]);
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
export const disk = (innerRadius: number, segments: number): Mesh => meshOf([cap(innerRadius, 1, 0, 1, segments)]);

/** Of height 1 and radius 1 at the bottom. A top radius of 1 makes a cylinder. */
export function cone(topRadius: number, capped: boolean, segments: number): Mesh {
  // Rings that crowd toward a tip keep interpolated normals true, where single long triangles would show.
  const rings = topRadius === 1 ? 1 : 8;
  const profile = steps(rings, (t): ProfilePoint => [topRadius * (1 - t * t) + t * t, 0.5 - t * t, 1, 1 - topRadius]);
  const side = lathe(profile, segments).map((row) =>
    row.map((vertex) => ({ ...vertex, uv: [vertex.uv[0], 0.5 - vertex.position[1]] })),
  );
  return meshOf(capped ? [side, cap(0, topRadius, 0.5, 1, segments), cap(1, 0, -0.5, -1, segments)] : [side]);
}

/** The tube's centre line has radius 1. */
export function torus(tube: number, segments: number): Mesh {
  const profile = steps(Math.max(Math.ceil(segments / 2), 3), (t): ProfilePoint => {
    const [outward, up] = sinCos(360 * t - 90);
    return [1 + tube * outward, tube * up, outward, up];
  });
  return meshOf([lathe(profile, segments)]);
}

function steps<Value>(count: number, at: (t: number) => Value): Value[] {
  return Array.from({ length: count + 1 }, (_, i) => at(i / count));
}

/** The seam is at -z, away from the default camera. */
function lathe(profile: readonly ProfilePoint[], segments: number): Sheet {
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

function cap(fromRadius: number, toRadius: number, y: number, facing: number, segments: number): Sheet {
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
  const coincide = (a: number, b: number): boolean =>
    vertices[a].position.every((x, axis) => x === vertices[b].position[axis]);
  const indices: number[] = [];
  let first = 0;
  for (const sheet of sheets) {
    const width = sheet[0].length;
    for (let row = 0; row + 1 < sheet.length; row++) {
      for (let column = 0; column + 1 < width; column++) {
        const above = first + row * width + column;
        const below = above + width;
        // At a pole, one of the two triangles has no area.
        if (!coincide(below, below + 1)) indices.push(above, below, below + 1);
        if (!coincide(above, above + 1)) indices.push(above, below + 1, above + 1);
      }
    }
    first += sheet.length * width;
  }
  return {
    positions: new Float32Array(vertices.flatMap(({ position }) => position)),
    normals: new Float32Array(vertices.flatMap(({ normal }) => normal)),
    uvs: new Float32Array(vertices.flatMap(({ uv }) => uv)),
    indices: new Uint32Array(indices),
  };
}
