// Finds what a ray hits, through the tree of instances and then each mesh's. The layout is in geometry/bvh.ts.

import { type Bvh, END, ITEM_WORD, LAST, LEAF, LINKS_WORD, MAX_DEPTH, ROW_WORDS } from '../../geometry/bvh.ts';
import { transformPoint, transformVector } from '../../geometry/matrix.ts';
import { addScaled, dot, largest, map, mix, mul, ONE, type Vec3, vec3At, ZERO } from '../../geometry/vec3.ts';
import { type Acceleration, accelerationOf } from '../../prepare/acceleration.ts';
import { type Coverage, coveragesOf } from '../../prepare/coverage.ts';
import { exactInstances } from '../../prepare/levels.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { keepsPoint, type Mapped, materialAt, opacityAt } from '../common/maps.ts';
import { saturate } from '../common/math.ts';
import { spotOf } from '../common/surface.ts';
import { planeAt, type Ray } from '../common/view.ts';
import { type Hit, precedes, type Query, tintOf, triangleAt } from './hits.ts';
import { BoxRay, TriangleRay } from './intersect.ts';
import { type Search, walkExact } from './shapes.ts';

/** Links are read as signed numbers, which stay small integers: a node is never negative. */
const DONE = END | 0;

export class Traversal {
  /** Visited and tested so far. */
  nodes = 0;
  primitives = 0;
  evaluations = 0;
  private readonly top: Bvh;
  private readonly trees: readonly (Bvh | null)[];
  private readonly exact: readonly boolean[];
  private readonly stack = new Int32Array(2 * (MAX_DEPTH + 1));
  private height = 0;
  private readonly worldRay = new BoxRay();
  private readonly boxRay = new BoxRay();
  private readonly triangleRay = new TriangleRay();
  private readonly coverages: readonly Coverage[];
  private hit: Hit | null = null;
  /** The light that the surfaces met so far by a shadow ray let through, and how much their insides absorb, as a logarithm. */
  private unblocked = ONE;
  private absorbed = ZERO;

  constructor(
    private readonly scene: Mapped & Partial<Pick<Frame, 'sections'>>,
    { top, trees }: Acceleration = accelerationOf(scene),
  ) {
    this.coverages = coveragesOf(scene);
    this.exact = exactInstances(scene);
    this.top = top;
    this.trees = trees;
  }

  /** Ties go to the lower instance, then the lower triangle. */
  closestHit(query: Query): Hit | null {
    return this.walkInstances(this.sectioned(query), false);
  }

  /** The share of light that gets along the whole ray. */
  transmittance(query: Query): Vec3 {
    [this.unblocked, this.absorbed] = [ONE, ZERO];
    if (this.walkInstances(this.sectioned(query), true)) return ZERO;
    return mul(
      this.unblocked,
      map(this.absorbed, (depth) => Math.exp(-Math.max(depth, 0))),
    );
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
      this.walkInstance(query, 0, anyWillDo);
      return this.hit;
    }
    worldRay.aim(query.ray.origin, query.ray.direction);
    stack[this.height++] = DONE;
    let link = this.descend(worldRay, top, top.root | 0, query);
    while (link !== DONE) {
      this.walkInstance(query, top.words[ROW_WORDS * (link & ~LEAF) + ITEM_WORD] & ~LAST, anyWillDo);
      if (anyWillDo && this.hit) break;
      link = this.descend(worldRay, top, stack[--this.height], query);
    }
    return this.hit;
  }

  /** The ray keeps its parameter in the mesh's space. */
  private walkInstance(query: Query, instance: number, anyWillDo: boolean): void {
    const { mesh, toObject } = this.scene.instances[instance];
    if (!((this.coverages[instance].mask >> query.cell) & 1)) return;
    const ray = {
      origin: transformPoint(toObject, query.ray.origin),
      direction: transformVector(toObject, query.ray.direction),
    };
    const { exact, bounds } = this.scene.meshes[mesh];
    const tree = this.trees[mesh];
    if (exact && this.exact[instance]) {
      const { blends, tints } = this.coverages[instance];
      const search: Search = {
        near: query.near,
        far: this.hit?.t ?? query.far,
        passed: query.passed?.instance === instance ? query.passed.t : -Infinity,
        passes: anyWillDo && (blends || tints),
        anyWillDo,
        offer: (boundary) => {
          const found: Hit = { instance, triangle: boundary.leaf, t: boundary.t, weights: [1, 0, 0], boundary };
          return this.offer(found, boundary.front, query, anyWillDo);
        },
      };
      walkExact(exact, bounds, ray, search, this);
    } else if (tree) {
      this.walkMesh(query, ray, instance, tree, anyWillDo);
    }
  }

  private walkMesh(query: Query, { origin, direction }: Ray, instance: number, tree: Bvh, anyWillDo: boolean): void {
    const { boxRay, triangleRay, stack, scene } = this;
    const { words } = tree;
    const { positions } = scene.meshes[scene.instances[instance].mesh];
    const { blends, tints } = this.coverages[instance];
    boxRay.aim(origin, direction);
    triangleRay.aim(origin, direction);
    stack[this.height++] = DONE;
    let link = this.descend(boxRay, tree, tree.root | 0, query);
    while (link !== DONE) {
      const record = ROW_WORDS * (link & ~LEAF);
      const item = words[record + ITEM_WORD] | 0;
      this.primitives++;
      if (triangleRay.crossTriangle(positions, words[record], words[record + 1], words[record + 2])) {
        const { front, owned, t, weights } = triangleRay.crossing;
        const found = { instance, triangle: item & ~LAST, t, weights: vec3At(weights, 0) };
        if ((owned || !(blends || tints)) && this.offer(found, front, query, anyWillDo) && anyWillDo) return;
      }
      link = item & LAST ? this.descend(boxRay, tree, stack[--this.height], query) : link + 1;
    }
  }

  /** Makes a crossing the best so far, if it counts. */
  private offer(found: Hit, front: boolean, query: Query, anyWillDo: boolean): boolean {
    const { instances, materials } = this.scene;
    const shows = front || !query.culls || materials[instances[found.instance].material].doubleSided;
    const inOrder = (!this.hit || precedes(found, this.hit)) && (!query.passed || precedes(query.passed, found));
    const counts =
      shows && found.t > query.near && found.t <= query.far && inOrder && this.stopsRay(found, front, query, anyWillDo);
    if (counts) this.hit = found;
    return counts;
  }

  /** A ray goes through the holes of a cut surface. A shadow ray also goes through blends and glass, dimmed. */
  private stopsRay(hit: Hit, front: boolean, query: Query, isShadow: boolean): boolean {
    const { scene } = this;
    const coverage = this.coverages[hit.instance];
    const [blends, tints] = [isShadow && coverage.blends, isShadow && query.tints && coverage.tints];
    if (!(blends || tints || coverage.cut)) return true;
    const spot = spotOf(scene, triangleAt(scene, hit), hit.weights);
    if (coverage.cut && !keepsPoint(scene, spot, query.cell)) return false;

    const glass = tints && materialAt(scene, spot);
    const through = glass ? tintOf(glass) : ZERO;
    // Faces are met in any order, and each way out is paired with a way in or with the ray's start.
    if (glass) this.absorbed = addScaled(this.absorbed, glass.absorption, front ? -hit.t : hit.t);
    this.unblocked = mul(this.unblocked, blends ? mix(ONE, through, saturate(opacityAt(scene, spot))) : through);
    return !isShadow || largest(this.unblocked) === 0;
  }

  /** Goes down to the next leaf that the ray may hit, nearer child first, and leaves the farther ones on the stack. */
  private descend(ray: BoxRay, { words, floats }: Bvh, start: number, query: Query): number {
    const { stack } = this;
    const { entries } = ray;
    const far = this.hit ? this.hit.t : query.far;
    let link = start;
    while (link >= 0) {
      const node = ROW_WORDS * link;
      this.nodes++;
      ray.boxSpans(floats, node, query.near, far);
      const nearer = entries[1] < entries[0] ? 1 : 0;
      if (entries[1 - nearer] < Infinity) stack[this.height++] = words[node + LINKS_WORD + 1 - nearer];
      link = entries[nearer] < Infinity ? words[node + LINKS_WORD + nearer] | 0 : stack[--this.height];
    }
    return link;
  }
}
