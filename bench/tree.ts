import type { Check } from './suite.ts';

export interface TreeScore {
  readonly triangles: number;
  /** The nodes entered plus the triangles tested, on average, by a ray that meets the root's box. */
  readonly sahCost: number;
}

/** A box is its least x, y and z, then its greatest. An inner node has no triangles. */
export type VisitNode = (box: ArrayLike<number>, triangles: number) => void;

/** `walk` visits every node of a tree once. */
export function scoreTree(walk: (visit: VisitNode) => void): TreeScore {
  let triangles = 0;
  let cost = 0;
  let rootArea = 0;
  walk((box, count) => {
    const [x, y, z] = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
    const area = x * y + y * z + z * x;
    rootArea = Math.max(rootArea, area);
    cost += area * (count || 1);
    triangles += count;
  });
  return { triangles, sahCost: cost / rootArea };
}

const MAX_COST_RATIO = 1.05;

export function asGoodATree(ours: TreeScore, theirs: TreeScore): Check {
  if (ours.triangles !== theirs.triangles) {
    return { pass: false, detail: `${ours.triangles} triangles against its ${theirs.triangles}` };
  }
  const detail = `SAH cost ${ours.sahCost.toFixed(1)} against its ${theirs.sahCost.toFixed(1)}`;
  return { pass: ours.sahCost <= MAX_COST_RATIO * theirs.sahCost, detail };
}
