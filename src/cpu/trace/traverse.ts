// Finds what a ray hits, through the tree of instances and then each mesh's. The layout is in geometry/bvh.ts.

import { type Bvh, END, ITEM_WORD, LAST, LEAF, LINKS_WORD, MAX_DEPTH, ROW_WORDS } from '../../geometry/bvh.ts';
import { transformPoint, transformVector } from '../../geometry/matrix.ts';
import { dot, type Vec3, vec3At } from '../../geometry/vec3.ts';
import { type Acceleration, accelerationOf } from '../../prepare/acceleration.ts';
import { type Coverage, coveragesOf } from '../../prepare/coverage.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { keepsPoint, type Mapped, opacityAt } from '../common/maps.ts';
import { planeAt, type Ray } from '../common/view.ts';
import { BoxRay, TriangleRay } from './intersect.ts';

/** Links are read as signed numbers, which stay small integers: a node is never negative. */
const DONE = END | 0;

export interface Query {
  readonly ray: Ray;
  readonly near: number;
  readonly far: number;
  /** Passes through the backs of single-sided materials. */
  readonly culls: boolean;
  /** Of translucency masks, from `maskCell`. */
  readonly cell: number;
  /** Only what follows this hit counts. */
  readonly passed?: Hit;
}

export interface Hit {
  readonly instance: number;
  readonly triangle: number;
  readonly t: number;
  /** Barycentric. */
  readonly weights: Vec3;
}

export class Traversal {
  /** Nodes and primitives tested so far. */
  steps = 0;
  private readonly top: Bvh;
  private readonly trees: readonly Bvh[];
  private readonly stack = new Int32Array(2 * (MAX_DEPTH + 1));
  private height = 0;
  private readonly worldRay = new BoxRay();
  private readonly boxRay = new BoxRay();
  private readonly triangleRay = new TriangleRay();
  private readonly coverages: readonly Coverage[];
  private hit: Hit | null = null;
  /** The light that the blended surfaces met so far let through. */
  private unblocked = 1;

  constructor(
    private readonly scene: Mapped & Partial<Pick<Frame, 'sections'>>,
    { top, trees }: Acceleration = accelerationOf(scene),
  ) {
    this.coverages = coveragesOf(scene);
    this.top = top;
    this.trees = trees;
  }

  /** Ties go to the lower instance, then the lower triangle. */
  closestHit(query: Query): Hit | null {
    return this.walkInstances(this.sectioned(query), false);
  }

  /** The share of light that gets along the whole ray. */
  transmittance(query: Query): number {
    this.unblocked = 1;
    return this.walkInstances(this.sectioned(query), true) ? 0 : this.unblocked;
  }

  /** What the sections leave is convex, so they only shorten a ray. */
  private sectioned(query: Query): Query {
    if (!this.scene.sections?.length) return query;
    let { near, far } = query;
    for (const plane of this.scene.sections) {
      const above = planeAt(plane, query.ray.origin);
      const slope = dot(vec3At(plane, 0), query.ray.direction);
      if (Math.abs(slope) < 1e-12) far = above < 0 ? -1 : far;
      else if (slope > 0) near = Math.max(near, -above / slope);
      else far = Math.min(far, -above / slope);
    }
    return { ...query, near, far };
  }

  private walkInstances(query: Query, anyWillDo: boolean): Hit | null {
    const { top, worldRay, stack } = this;
    this.hit = null;
    this.height = 0;
    if (top.items === 1) {
      this.walkMesh(query, 0, anyWillDo);
      return this.hit;
    }
    worldRay.aim(query.ray.origin, query.ray.direction);
    stack[this.height++] = DONE;
    let link = this.descend(worldRay, top, top.root | 0, query);
    while (link !== DONE) {
      this.steps++;
      this.walkMesh(query, top.words[ROW_WORDS * (link & ~LEAF) + ITEM_WORD] & ~LAST, anyWillDo);
      if (anyWillDo && this.hit) break;
      link = this.descend(worldRay, top, stack[--this.height], query);
    }
    return this.hit;
  }

  /** The ray keeps its parameter in the mesh's space. */
  private walkMesh(query: Query, instance: number, anyWillDo: boolean): void {
    const { boxRay, triangleRay, stack, scene } = this;
    const { mesh, material, toObject } = scene.instances[instance];
    const { doubleSided } = scene.materials[material];
    if (!((this.coverages[instance].mask >> query.cell) & 1)) return;
    const seesBacks = doubleSided || !query.culls;
    const origin = transformPoint(toObject, query.ray.origin);
    const direction = transformVector(toObject, query.ray.direction);
    boxRay.aim(origin, direction);
    triangleRay.aim(origin, direction);

    const tree = this.trees[mesh];
    const { words } = tree;
    const { positions } = scene.meshes[mesh];
    stack[this.height++] = DONE;
    let link = this.descend(boxRay, tree, tree.root | 0, query);
    while (link !== DONE) {
      const record = ROW_WORDS * (link & ~LEAF);
      const item = words[record + ITEM_WORD] | 0;
      this.steps++;
      if (triangleRay.crossTriangle(positions, words[record], words[record + 1], words[record + 2])) {
        const { front, t, weights } = triangleRay.crossing;
        if ((front || seesBacks) && t > query.near && t <= query.far) {
          const found = { instance, triangle: item & ~LAST, t, weights: vec3At(weights, 0) };
          const inOrder = (!this.hit || precedes(found, this.hit)) && (!query.passed || precedes(query.passed, found));
          if (inOrder && this.stopsRay(found, query.cell, anyWillDo)) this.hit = found;
          if (anyWillDo && this.hit) return;
        }
      }
      link = item & LAST ? this.descend(boxRay, tree, stack[--this.height], query) : link + 1;
    }
  }

  /** A ray goes through the holes of a cut surface. A shadow ray also goes through a blended one, dimmed. */
  private stopsRay({ instance, triangle, weights }: Hit, cell: number, isShadow: boolean): boolean {
    const { scene } = this;
    const { cut, blends } = this.coverages[instance];
    if (!cut && !blends) return true;
    const indices = vec3At(scene.meshes[scene.instances[instance].mesh].indices, triangle);
    if (cut) return keepsPoint(scene, instance, indices, weights, cell);
    if (!this.triangleRay.crossing.owned) return false;
    if (isShadow) this.unblocked *= Math.max(1 - opacityAt(scene, instance, indices, weights), 0);
    return !isShadow || this.unblocked === 0;
  }

  /** Goes down to the next leaf that the ray may hit, nearer child first, and leaves the farther ones on the stack. */
  private descend(ray: BoxRay, { words, floats }: Bvh, start: number, query: Query): number {
    const { stack } = this;
    const { entries } = ray;
    const far = this.hit ? this.hit.t : query.far;
    let link = start;
    while (link >= 0) {
      const node = ROW_WORDS * link;
      this.steps++;
      ray.boxSpans(floats, node, query.near, far);
      const nearer = entries[1] < entries[0] ? 1 : 0;
      if (entries[1 - nearer] < Infinity) stack[this.height++] = words[node + LINKS_WORD + 1 - nearer];
      link = entries[nearer] < Infinity ? words[node + LINKS_WORD + nearer] | 0 : stack[--this.height];
    }
    return link;
  }
}

function precedes(a: Hit, b: Hit): boolean {
  return (a.t - b.t || a.instance - b.instance || a.triangle - b.triangle) < 0;
}
