// How a surface passes through one cube of a grid. In place of a typed table of cases, the contour is drawn on each
// side of the cube and followed round. Neighbours draw the same contour on the side they share, so nothing cracks.

/** In the order of a facet's `face`, and counter-clockwise from outside. A corner's bits are its x, y and z. */
export const SIDES = [
  [1, 3, 7, 5],
  [0, 4, 6, 2],
  [2, 6, 7, 3],
  [0, 1, 5, 4],
  [4, 5, 7, 6],
  [0, 2, 3, 1],
];

export interface Contour {
  /** Each lies on the edge between two corners, or on a corner if they are the same. The rest holds indices of these. */
  readonly vertices: { inner: number; outer: number }[];
  readonly caps: { outline: number[]; face: number }[];
  readonly loops: number[][];
}

const known = new Map<number, Contour>();

/**
 * `inside` has a bit for each corner. `joined` has one for each side, which says that opposite inside corners connect
 * across it, and `capped` has one for each side that closes the solid. Each case is worked out once.
 */
export function contourOf(inside: number, joined: number, capped: number): Contour {
  const key = inside | (joined << 8) | (capped << 14);
  if (!known.has(key)) known.set(key, draw(inside, joined, capped));
  return known.get(key) as Contour;
}

const hasBit = (bits: number, index: number): boolean => ((bits >> index) & 1) === 1;

function draw(inside: number, joined: number, capped: number): Contour {
  const { vertices, caps, loops }: Contour = { vertices: [], caps: [], loops: [] };
  function vertexAt(inner: number, outer: number): number {
    const index = vertices.findIndex((vertex) => vertex.inner === inner && vertex.outer === outer);
    return index < 0 ? vertices.push({ inner, outer }) - 1 : index;
  }
  const entryOf = (run: number[]): number => vertexAt(run[1], run[0]);
  const exitOf = (run: number[]): number => vertexAt(run[run.length - 2], run[run.length - 1]);
  function outlineOf(run: number[]): number[] {
    const corners = run.slice(1, -1).map((corner) => vertexAt(corner, corner));
    return run.length === 6 ? corners : [entryOf(run), ...corners, exitOf(run)];
  }

  const following = new Map<number, number>();
  for (const [side, corners] of SIDES.entries()) {
    for (const patch of patchesOn(corners, inside, hasBit(joined, side))) {
      for (const [i, run] of patch.entries()) {
        if (run.length < 6) following.set(entryOf(patch[(i + 1) % patch.length]), exitOf(run));
      }
      if (hasBit(capped, side)) caps.push({ outline: patch.flatMap(outlineOf), face: 1 + side });
    }
  }
  for (const [start] of following) loops.push(takeLoop(following, start));
  return { vertices, caps, loops };
}

/**
 * The connected parts of a side that are inside. Each has one or two runs of inside corners, and a run is listed between
 * the corners before and after it. So a run of six is the whole side.
 */
function patchesOn(corners: readonly number[], inside: number, isJoined: boolean): number[][][] {
  const at = (i: number): number => corners[i & 3];
  if (corners.every((corner) => hasBit(inside, corner))) return [[[at(3), ...corners, at(0)]]];
  const runs: number[][] = [];
  for (let i = 0; i < 4; i++) {
    if (hasBit(inside, at(i)) || !hasBit(inside, at(i + 1))) continue;
    const run = [at(i), at(i + 1)];
    while (hasBit(inside, run[run.length - 1])) run.push(at(i + run.length));
    runs.push(run);
  }
  return isJoined ? [runs] : runs.map((run) => [run]);
}

function takeLoop(following: Map<number, number>, start: number): number[] {
  const loop: number[] = [];
  for (let at: number | undefined = start; at !== undefined && following.has(at); ) {
    const next = following.get(at);
    following.delete(at);
    loop.push(at);
    at = next;
  }
  return loop;
}
