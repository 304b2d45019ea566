// A ray against boxes and triangles. The state is kept in fields, so that a test allocates nothing.

import { BOX_SLACK, ROW_WORDS } from '../../geometry/bvh.ts';
import type { Vec3 } from '../../geometry/vec3.ts';

/** A ray along one axis. Of a box's two planes, it meets one `first` and the other `last`. */
class Slab {
  /** Words from the start of a box. */
  first = 0;
  last = 0;
  /** The origin, moved so as to widen the box. */
  forFirst = 0.5;
  forLast = 0.5;
  inverse = 0.5;

  constructor(private readonly row: number) {}

  aim(origin: number, direction: number, slack: number, least: number): void {
    this.inverse = 1 / (Math.abs(direction) < least ? least : direction);
    const backward = this.inverse < 0;
    this.first = ROW_WORDS * this.row + (backward ? 2 : 0);
    this.last = ROW_WORDS * this.row + (backward ? 0 : 2);
    this.forFirst = backward ? origin - slack : origin + slack;
    this.forLast = backward ? origin + slack : origin - slack;
  }
}

// biome-ignore-start lint/complexity/useMathMinMax: a NaN in `t` must be passed over.
const later = (t: number, soFar: number): number => (t > soFar ? t : soFar);
const sooner = (t: number, soFar: number): number => (t < soFar ? t : soFar);
// biome-ignore-end lint/complexity/useMathMinMax: only these two.

/** A ray made ready for boxes. Every box is widened as on the GPU, so that both visit the same nodes. */
export class BoxRay {
  private readonly x = new Slab(0);
  private readonly y = new Slab(1);
  private readonly z = new Slab(2);
  /** Where the ray enters each box of the last `boxSpans`, or Infinity if it does not. */
  readonly entries = new Float64Array(2);

  aim(origin: Vec3, direction: Vec3): void {
    const slack = BOX_SLACK * Math.max(Math.abs(origin[0]), Math.abs(origin[1]), Math.abs(origin[2]));
    const least = 1e-12 * Math.max(Math.abs(direction[0]), Math.abs(direction[1]), Math.abs(direction[2]));
    this.x.aim(origin[0], direction[0], slack, least);
    this.y.aim(origin[1], direction[1], slack, least);
    this.z.aim(origin[2], direction[2], slack, least);
  }

  /** Tests the two boxes of the node that starts at word `node`. */
  boxSpans(floats: Float32Array, node: number, near: number, far: number): void {
    const { x, y, z } = this;
    for (let side = 0; side < 2; side++) {
      const box = node + side;
      const enterX = (floats[box + x.first] - x.forFirst) * x.inverse;
      const enterY = (floats[box + y.first] - y.forFirst) * y.inverse;
      const enterZ = (floats[box + z.first] - z.forFirst) * z.inverse;
      const leaveX = (floats[box + x.last] - x.forLast) * x.inverse;
      const leaveY = (floats[box + y.last] - y.forLast) * y.inverse;
      const leaveZ = (floats[box + z.last] - z.forLast) * z.inverse;
      const enter = later(enterZ, later(enterY, later(enterX, near)));
      const leave = sooner(leaveZ, sooner(leaveY, sooner(leaveX, far)));
      this.entries[side] = enter <= leave ? enter : Infinity;
    }
  }
}

/** The watertight test of Woop, Benthin and Wald: triangles that share an edge compute the same two products for it. */
export class TriangleRay {
  /** The axes, turned so that the ray runs most along z. */
  private x = 0;
  private y = 1;
  private z = 2;
  private readonly origin = new Float64Array(3);
  /** Takes the direction to (0, 0, 1). */
  private readonly shear = new Float64Array(3);
  /**
   * Of the last crossing. The weights are barycentric. Of two triangles whose shared edge the ray meets exactly,
   * only one is `owned`, so that a blended one counts once.
   */
  readonly crossing = { front: false, owned: true, t: 0.5, weights: new Float64Array(3) };

  aim(origin: Vec3, direction: Vec3): void {
    const notX = Math.abs(direction[1]) >= Math.abs(direction[2]) ? 1 : 2;
    this.z = Math.abs(direction[0]) >= Math.abs(direction[notX]) ? 0 : notX;
    this.x = (this.z + 1) % 3;
    this.y = (this.z + 2) % 3;
    this.origin[0] = origin[this.x];
    this.origin[1] = origin[this.y];
    this.origin[2] = origin[this.z];
    this.shear[0] = direction[this.x] / direction[this.z];
    this.shear[1] = direction[this.y] / direction[this.z];
    this.shear[2] = 1 / direction[this.z];
  }

  /** Whether the ray's line crosses the triangle of vertices a, b and c. If so, `crossing` says where. */
  crossTriangle(positions: Float32Array, a: number, b: number, c: number): boolean {
    const { x, y, z, origin, shear, crossing } = this;
    const az = positions[3 * a + z] - origin[2];
    const bz = positions[3 * b + z] - origin[2];
    const cz = positions[3 * c + z] - origin[2];
    const ax = positions[3 * a + x] - origin[0] - shear[0] * az;
    const ay = positions[3 * a + y] - origin[1] - shear[1] * az;
    const bx = positions[3 * b + x] - origin[0] - shear[0] * bz;
    const by = positions[3 * b + y] - origin[1] - shear[1] * bz;
    const cx = positions[3 * c + x] - origin[0] - shear[0] * cz;
    const cy = positions[3 * c + y] - origin[1] - shear[1] * cz;
    const u = bx * cy - by * cx;
    const v = cx * ay - cy * ax;
    const w = ax * by - ay * bx;
    if ((u >= 0 && v >= 0 && w >= 0) === (u <= 0 && v <= 0 && w <= 0)) return false;

    const area = u + v + w;
    crossing.owned =
      (u !== 0 || rises(bx, by, cx, cy) === area > 0) &&
      (v !== 0 || rises(cx, cy, ax, ay) === area > 0) &&
      (w !== 0 || rises(ax, ay, bx, by) === area > 0);
    crossing.front = area * shear[2] < 0;
    // Taken from one corner, so that all triangles of a plane that faces the ray give the same distance.
    crossing.t = (az + (v * (bz - az) + w * (cz - az)) / area) * shear[2];
    crossing.weights[0] = u / area;
    crossing.weights[1] = v / area;
    crossing.weights[2] = w / area;
    return true;
  }
}

/** The sign that an edge's function takes if the ray is nudged aside. */
const rises = (px: number, py: number, qx: number, qy: number): boolean => qy < py || (qy === py && qx > px);
