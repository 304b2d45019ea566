// Triangles in flat arrays, for loops that may allocate nothing.

/** One component of the cross product of a triangle's edges. Its corners start at `a`, `b` and `c` in `p`. */
export function areaAlong(axis: number, p: ArrayLike<number>, a: number, b: number, c: number): number {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  return (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
}

/** 0, 1, 2 and so on. */
export function sequence(length: number): Uint32Array {
  const indices = new Uint32Array(length);
  for (let at = 0; at < length; at++) indices[at] = at;
  return indices;
}
