// Where a point of a surface falls in a map: by the mesh's UVs, by UVs that a projection makes, or in a solid.

import { transformPoint, transformVector } from '../../geometry/matrix.ts';
import {
  add,
  addScaled,
  clamp,
  cross,
  dot,
  largest,
  map,
  normalize,
  scale,
  sub,
  type Vec2,
  type Vec3,
} from '../../geometry/vec3.ts';
import type { Frame, OwnSpace, PreparedMap, PreparedMesh } from '../../prepare/prepared.ts';
import { uvsOf } from './geometry.ts';
import { saturate } from './math.ts';
import { fract } from './texture.ts';

type Pair = readonly [Vec3, Vec3];

/** A point on a triangle, and how its last two weights change from one pixel to the next: across, and down. */
export interface Spot {
  readonly instance: number;
  readonly indices: Vec3;
  readonly weights: Vec3;
  readonly spread: readonly [Vec2, Vec2];
  /** The point and the triangle's edges, in the object's own coordinates. */
  readonly point: Vec3;
  readonly edges: Pair;
}

/** A point in a map's space. A picture uses only x and y. */
export interface Lookup {
  readonly at: Vec3;
  /** The steps to the next pixels. */
  readonly across: Vec3;
  readonly down: Vec3;
  /** The steps along the triangle's edges. */
  readonly edges: Pair;
  /** Carries a step in the object's own coordinates to one in the map. */
  readonly derivative: (step: Vec3) => Vec3;
  /** The share of the pixel that lies on a label. */
  readonly covered: number;
  /** For a formula, the point in the object's own coordinates. */
  readonly point: Vec3;
}

type Placed = Omit<Lookup, 'across' | 'down' | 'point'>;

const combine = (pair: Pair, s: number, t: number): Vec3 => addScaled(scale(pair[0], s), pair[1], t);
const both = ([a, b]: Pair, change: (v: Vec3) => Vec3): Pair => [change(a), change(b)];

export function lookupOf(
  { instances, meshes }: Pick<Frame, 'instances' | 'meshes'>,
  reading: PreparedMap,
  spot: Spot,
): Lookup {
  const { mesh, own } = instances[spot.instance];
  const { at, edges, derivative, covered } =
    reading.placing === 'uvs' || reading.placing === 'formula'
      ? fromUvs(reading, meshes[mesh], spot)
      : reading.placing === 'solid'
        ? inSolid(reading, spot)
        : projected(reading, own, spot);
  const [across, down] = spot.spread;
  const point = reading.placing === 'formula' ? justUnder(reading, own, spot) : spot.point;
  return { at, edges, derivative, covered, point, across: combine(edges, ...across), down: combine(edges, ...down) };
}

const normalOf = ({ edges }: Spot): Vec3 => normalize(cross(edges[0], edges[1]));

/** `w` is 1 for a point, and 0 for a step. */
function transformed({ transform: m }: PreparedMap, uv: Vec2, w: number): Vec3 {
  return [m[0] * uv[0] + m[2] * uv[1] + m[4] * w, m[1] * uv[0] + m[3] * uv[1] + m[5] * w, 0];
}

function fromUvs(reading: PreparedMap, mesh: PreparedMesh, spot: Spot): Placed {
  const [a, b, c] = uvsOf(mesh, spot.indices, reading.uvSet).map((uv) => transformed(reading, uv, 1));
  const edges: Pair = [sub(b, a), sub(c, a)];
  const derivative = (step: Vec3): Vec3 => {
    const normal = normalOf(spot);
    const [s, t] = [cross(spot.edges[1], normal), cross(normal, spot.edges[0])];
    return scale(combine(edges, dot(step, s), dot(step, t)), 1 / Math.max(dot(spot.edges[0], s), 1e-30));
  };
  return {
    at: addScaled(addScaled(a, edges[0], spot.weights[1]), edges[1], spot.weights[2]),
    edges,
    derivative,
    covered: 1,
  };
}

function inSolid({ toMap, inset }: PreparedMap, spot: Spot): Placed {
  const derivative = (step: Vec3): Vec3 => transformVector(toMap, step);
  // From just under the surface, since a face often lies on the very border between two checks.
  const at = addScaled(transformPoint(toMap, spot.point), normalize(derivative(normalOf(spot))), -inset);
  return { at: map(at, (x) => clamp(x, -1e6, 1e6)), edges: both(spot.edges, derivative), derivative, covered: 1 };
}

/** A face often lies just where a formula jumps, and rounding must not choose the side. */
function justUnder({ inset }: PreparedMap, { fitSize }: OwnSpace, spot: Spot): Vec3 {
  const size = largest(add(fitSize, map(spot.point, Math.abs)));
  return addScaled(spot.point, normalOf(spot), -inset * size);
}

/** UVs about (0, 0) with v down, and their gradients. The projection's y is up, and its z faces the viewer. */
interface Projected {
  readonly uv: Vec2;
  readonly gradients: Pair;
}

function projected(reading: PreparedMap, { fitCentre, fitSize }: OwnSpace, spot: Spot): Placed {
  const { placing, toMap } = reading;
  const point = transformVector(toMap, sub(spot.point, fitCentre));
  const size = map(transformVector(toMap.map(Math.abs), fitSize), (x) => Math.max(x, 1e-15));
  const normal = transformVector(toMap, normalOf(spot));
  const axes: Pair =
    placing === 'box'
      ? both(boxAxes(normal), (axis) => scale(axis, 1 / largest(size)))
      : [
          [1 / size[0], 0, 0],
          [0, -1 / size[1], 0],
        ];
  const flat: Projected = { uv: [dot(point, axes[0]), dot(point, axes[1])], gradients: axes };
  const made = placing === 'sphere' || placing === 'cylinder' ? wrapped(flat, point, reading) : flat;

  const [left, top, width, height] = reading.window;
  const uv: Vec2 = [(made.uv[0] + 0.5 - left) / width, (made.uv[1] + 0.5 - top) / height];
  const toUv = (step: Vec3): Vec2 => {
    const turned = transformVector(toMap, step);
    return [dot(turned, made.gradients[0]) / width, dot(turned, made.gradients[1]) / height];
  };
  const derivative = (step: Vec3): Vec3 => transformed(reading, toUv(step), 0);
  const isCap = placing === 'cylinder' && Math.abs(normal[1]) > 0.99 && Math.min(width, height) < 1;
  const steps = spot.spread.map((step) => toUv(combine(spot.edges, ...step)));
  const covered = isCap ? 0 : labelShare(uv, steps, [width < 1, height < 1]);
  return { at: transformed(reading, uv, 1), edges: both(spot.edges, derivative), derivative, covered };
}

/** Right and down, on the side of a box that a normal faces most. The weights settle a tie. */
function boxAxes(normal: Vec3): Pair {
  const [x, y, z] = normal.map((part, axis) => Math.abs(part) * (1 + axis / 1000));
  if (y >= Math.max(x, z))
    return [
      [1, 0, 0],
      [0, 0, Math.sign(normal[1])],
    ];
  return [x > z ? [0, 0, -Math.sign(normal[0])] : [Math.sign(normal[2]), 0, 0], [0, -1, 0]];
}

/** Makes u the longitude, and for a sphere, v the latitude. */
function wrapped(flat: Projected, [x, y, z]: Vec3, { placing, facing }: PreparedMap): Projected {
  const radius = Math.max(Math.hypot(x, z), 1e-6 * Math.abs(y) + 1e-15);
  const u = fract(Math.atan2(x, z) / (2 * Math.PI) - facing + 0.5) - 0.5;
  const east = scale([z, 0, -x], 1 / (2 * Math.PI * radius * radius));
  if (placing === 'cylinder') return { uv: [u, flat.uv[1]], gradients: [east, flat.gradients[1]] };
  const south = scale([(x * y) / radius, -radius, (z * y) / radius], 1 / (Math.PI * (radius * radius + y * y)));
  return { uv: [u, -Math.atan2(y, radius) / Math.PI], gradients: [east, south] };
}

/** How much of a pixel lies within 0 to 1, on the axes that have a border. */
function labelShare(uv: Vec2, [across, down]: Vec2[], bordered: boolean[]): number {
  const [u, v] = uv.map((x, axis) => {
    const width = Math.max(Math.hypot(across[axis], down[axis]), 1e-3);
    return bordered[axis] ? saturate(x / width + 0.5) - saturate((x - 1) / width + 0.5) : 1;
  });
  return u * v;
}
