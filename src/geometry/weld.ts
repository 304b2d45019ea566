/** For each vertex, the first vertex that has the same position. */
export function weld(positions: Float32Array): Uint32Array {
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  const first = new Uint32Array(positions.length / 3);
  const shift = Math.clz32(2 * first.length + 1);
  const table = new Int32Array(2 ** (32 - shift)).fill(-1);
  for (let vertex = 0; vertex < first.length; vertex++) {
    const at = 3 * vertex;
    let hash = 0;
    for (let i = at; i < at + 3; i++) {
      // The two zeros differ in their bits.
      hash = Math.imul(hash ^ (hash >>> 15) ^ (positions[i] === 0 ? 0 : bits[i] ^ (bits[i] >>> 16)), 0x9e3779b1);
    }
    let slot = hash >>> shift;
    while (table[slot] >= 0 && !sameTriple(positions, at, 3 * table[slot])) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) table[slot] = vertex;
    first[vertex] = table[slot];
  }
  return first;
}

function sameTriple(values: Float32Array, a: number, b: number): boolean {
  return values[a] === values[b] && values[a + 1] === values[b + 1] && values[a + 2] === values[b + 2];
}
