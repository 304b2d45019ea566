// Finds where a ray meets a parametric surface: down its tree, and by Newton's method in the leaves.
// The layout is in geometry/epipeds.ts.

import { valuesOf } from '../../formula/code.ts';
import { CELL_FLOAT, NODE_FLOATS, ROLE_FLOAT } from '../../geometry/epipeds.ts';
import type { Parametric } from '../../geometry/exact.ts';
import { addScaled, clamp, length, scale, sub, type Vec2, type Vec3, vec3At } from '../../geometry/vec3.ts';
import type { Ray } from '../common/view.ts';
import { frameAround, within } from '../common/warps.ts';

const MOST_ITERATIONS = 12;
/** A step this small, in half widths of the cell, leaves an error of its square. */
const SETTLED = 0.004;

export interface Root {
  readonly t: number;
  readonly uv: Vec2;
  /** The ray runs against the cross product of the derivatives. */
  readonly against: boolean;
  /** It lies in the leaf's own cell, and not just near it. */
  readonly owned: boolean;
}

export interface Work {
  nodes: number;
  primitives: number;
  /** Of a parametric surface's formulas, in the solves that `primitives` counts. */
  evaluations: number;
}

/** A ray's way through a node, in the space where that is the cube from -1 to 1. */
interface Passage extends Ray {
  readonly enter: number;
  readonly leave: number;
}

/** `offer` is given each root, and returns how far the ray still matters. */
export function walkTree(
  surface: Parametric,
  ray: Ray,
  near: number,
  far: number,
  work: Work,
  offer: (root: Root) => number,
): void {
  const { tree } = surface;
  const stack = [0];
  let reach = far;
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    const passage = passageOf(tree, node, ray, near, reach);
    work.nodes++;
    if (passage.enter > passage.leave) continue;
    if (tree[node + ROLE_FLOAT] < 0) {
      const [firstChild, backward] = [
        tree[node + ROLE_FLOAT + 2],
        Number(passage.direction[tree[node + ROLE_FLOAT + 1]] < 0),
      ];
      stack.push(NODE_FLOATS * (firstChild + 1 - backward), NODE_FLOATS * (firstChild + backward));
      continue;
    }
    for (const [first, guess] of startsFor(tree, node, passage)) {
      const root = rootIn(surface, node, ray, first, guess, work);
      if (root) reach = offer(root);
    }
  }
}

function passageOf(tree: Float32Array, node: number, ray: Ray, near: number, far: number): Passage {
  const [origin, direction]: [number, number, number][] = [
    [0.5, 0.5, 0.5],
    [0.5, 0.5, 0.5],
  ];
  let [enter, leave] = [near, far];
  for (let axis = 0, at = node; axis < 3; axis++, at += 4) {
    origin[axis] =
      tree[at] * ray.origin[0] + tree[at + 1] * ray.origin[1] + tree[at + 2] * ray.origin[2] + tree[at + 3];
    direction[axis] = tree[at] * ray.direction[0] + tree[at + 1] * ray.direction[1] + tree[at + 2] * ray.direction[2];
    const inverse = 1 / (Math.abs(direction[axis]) < 1e-12 ? 1e-12 : direction[axis]);
    enter = Math.max(enter, -origin[axis] * inverse - Math.abs(inverse));
    leave = Math.min(leave, -origin[axis] * inverse + Math.abs(inverse));
  }
  return { origin, direction, enter, leave };
}

/**
 * Places along the ray, each with its place in the cell. A ray that is steeper than any slope in a regular leaf meets it
 * once. One that grazes it may meet it twice, and is solved from both ends. In an irregular leaf the middle is tried too.
 */
function startsFor(
  tree: Float32Array,
  node: number,
  { origin, direction: d, enter, leave }: Passage,
): [number, number[]][] {
  const startAt = (t: number): [number, number[]] => [
    t,
    [0, 1].map((axis) => clamp((origin[axis] + t * d[axis]) / tree[node + ROLE_FLOAT + 2 + axis], -0.95, 0.95)),
  ];
  if (tree[node + ROLE_FLOAT] > 0) return [startAt(enter), startAt(leave), [(enter + leave) / 2, [0.1, 0.1]]];
  const isSteep = Math.abs(d[2]) > 2 * (Math.abs(d[0]) + Math.abs(d[1]));
  return isSteep ? [startAt(clamp(-origin[2] / d[2], enter, leave))] : [startAt(enter), startAt(leave)];
}

function rootIn(
  { tree, program, parameters, ranges }: Parametric,
  node: number,
  ray: Ray,
  first: number,
  guess: number[],
  work: Work,
): Root | null {
  const [middle, half] = [0, 2].map((at) => [tree[node + CELL_FLOAT + at], tree[node + CELL_FLOAT + at + 1]]);
  const slack = tree[node + ROLE_FLOAT];
  const held = (x: number, i: number): number =>
    clamp(x, Math.max(middle[i] - 2 * half[i], ranges[i][0]), Math.min(middle[i] + 2 * half[i], ranges[i][1]));
  // Seen along the ray, the root is where the surface passes through the origin.
  const speed = length(ray.direction);
  const axes = frameAround(scale(ray.direction, 1 / speed));
  const origin = addScaled(ray.origin, ray.direction, first);
  const evaluate = valuesOf(program);

  let uv = guess.map((x, i) => middle[i] + half[i] * x);
  let [root, nearestMiss]: [Root | null, number] = [null, slack];
  work.primitives++;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const jet = evaluate(uv, parameters);
    work.evaluations++;
    const [point, byU, byV]: Vec3[] = [
      sub(vec3At(jet, 0), origin),
      scale(vec3At(jet, 1), half[0]),
      scale(vec3At(jet, 2), half[1]),
    ].map((v) => within(axes, v));
    const area = byU[0] * byV[1] - byU[1] * byV[0];
    const step = [byV[0] * point[1] - byV[1] * point[0], byU[1] * point[0] - byU[0] * point[1]].map(
      (x) => x / (Math.abs(area) < 1e-30 ? 1e-30 : area),
    );
    const wanted = uv.map((x, i) => x + half[i] * clamp(step[i], -1, 1));
    const next = wanted.map(held);
    // A hair past a border still counts, so that a seam has no crack.
    const settled =
      area !== 0 &&
      next.every((x, i) => Math.abs(step[i]) < SETTLED && Math.abs(wanted[i] - x) <= 1e-6 * (Math.abs(x) + half[i]));
    const [against, owned] = [area < 0, next.every((x, i) => Math.abs(x - middle[i]) <= half[i])];
    if (settled)
      return {
        t: first + (point[2] + step[0] * byU[2] + step[1] * byV[2]) / speed,
        uv: [next[0], next[1]],
        against,
        owned,
      };

    // Where the method cannot settle, as on a pole or a crease, the nearest miss within the leaf's slack will do.
    const [miss, t] = [Math.hypot(point[0], point[1]), first + point[2] / speed];
    if (miss < nearestMiss && t * speed > 32 * slack)
      [root, nearestMiss] = [{ t, uv: [uv[0], uv[1]], against, owned }, miss];
    if (next.every((x, i) => Math.abs(x - uv[i]) < 0.1 * SETTLED * half[i])) break;
    uv = next;
  }
  return root;
}
