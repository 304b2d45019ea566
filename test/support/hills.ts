// A landscape of any number of triangles, whose height is known everywhere.

/** Over the square from -1 to 1. */
export const heightAt = (x: number, y: number): number => (Math.sin(5 * x) * Math.cos(3 * y)) / 8;

/** One mesh that faces +z, with at least this many triangles and no normals. */
export function hills(triangles: number) {
  const cells = Math.ceil(Math.sqrt(triangles / 2));
  const side = cells + 1;
  const positions = new Float32Array(3 * side * side);
  const indices = new Uint32Array(6 * cells * cells);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const [x, y, at] = [(2 * column) / cells - 1, (2 * row) / cells - 1, row * side + column];
      positions.set([x, y, heightAt(x, y)], 3 * at);
      if (row < cells && column < cells) {
        indices.set([at, at + 1, at + side + 1, at, at + side + 1, at + side], 6 * (row * cells + column));
      }
    }
  }
  return { shape: 'mesh', positions, indices } as const;
}
