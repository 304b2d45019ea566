// Ear clipping can take time that grows with the cube of the corners, if an outline runs over itself again and again.

/** An outline this short is cut quickly whatever its shape. One with this few faults is seldom slow. */
const FEW_CORNERS = 256;
const FEW_FAULTS = 32;

type Edge = { x: number; y: number; toX: number; toY: number; left: number; right: number };

/**
 * Whether a long outline often crosses or retraces itself, or keeps coming back to one point.
 * `flat` has two numbers a corner, and holes start at the corners in `holes`.
 */
export function isTangled(flat: readonly number[], holes: readonly number[] = []): boolean {
  if (flat.length <= 2 * FEW_CORNERS) return false;
  const edges = edgesOf(flat, [0, ...holes, flat.length / 2]).sort((a, b) => a.left - b.left);
  const visits = new Map<string, number>();
  let faults = 0;
  for (const [i, edge] of edges.entries()) {
    const place = `${edge.x} ${edge.y}`;
    const earlier = visits.get(place) ?? 0;
    if (earlier >= FEW_FAULTS) return true;
    visits.set(place, earlier + 1);
    for (let j = i + 1; j < edges.length && edges[j].left <= edge.right; j++) {
      const isFault = (straddles(edge, edges[j]) && straddles(edges[j], edge)) || isSame(edge, edges[j]);
      if (isFault && ++faults > FEW_FAULTS) return true;
    }
  }
  return false;
}

function edgesOf(flat: readonly number[], starts: readonly number[]): Edge[] {
  const edges: Edge[] = [];
  for (let ring = 0; ring + 1 < starts.length; ring++) {
    for (let from = starts[ring]; from < starts[ring + 1]; from++) {
      const to = from + 1 < starts[ring + 1] ? from + 1 : starts[ring];
      const [x, y, toX, toY] = [flat[2 * from], flat[2 * from + 1], flat[2 * to], flat[2 * to + 1]];
      if (x !== toX || y !== toY) edges.push({ x, y, toX, toY, left: Math.min(x, toX), right: Math.max(x, toX) });
    }
  }
  return edges;
}

const sideOf = (edge: Edge, x: number, y: number): number =>
  Math.sign((edge.toX - edge.x) * (y - edge.y) - (edge.toY - edge.y) * (x - edge.x));

const straddles = (a: Edge, line: Edge): boolean => sideOf(line, a.x, a.y) * sideOf(line, a.toX, a.toY) < 0;

/** A cut that leads to a hole is walked once each way, and is no fault. */
const isSame = (a: Edge, b: Edge): boolean => a.x === b.x && a.y === b.y && a.toX === b.toX && a.toY === b.toY;
