/** A well-mixed 32-bit hash. */
export function hash(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return (x ^ (x >>> 15)) >>> 0;
}

export const hashOf = (...values: number[]): number => values.reduce((seed, value) => hash(seed + hash(value + 1)), 0);

/** Numbers in [0, 1), the same for the same seed. */
export function randomStream(seed: number): () => number {
  let count = 0;
  return () => hash(seed + Math.imul(++count, 0x9e3779b9)) / 2 ** 32;
}
