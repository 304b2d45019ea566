// Translucency masks. Each of the 16 cells of a 4 x 4 block has a rank, and opacity a keeps the ranks below 16a.
// Every bit of a rank is the parity of some of the cell's bits. Two objects that take different parities for the top
// bit overlap on exactly a quarter of the cells at 50%, so one always shows through the other.

/** The 15 parities, as powers of a generator of GF(16): any four in a row are independent. The first is a chequer. */
const PARITIES = [5, 10, 7, 14, 15, 13, 9, 1, 2, 4, 8, 3, 6, 12, 11];

const parity = (bits: number): number => (0x6996 >> bits) & 1;

export function rankOf(cell: number, instance: number): number {
  // Once the parities run out, adding to the cell breaks the likeness to an earlier object.
  const moved = (cell + 3 * Math.floor(instance / PARITIES.length)) & 15;
  let rank = 0;
  for (let bit = 0; bit < 4; bit++) {
    rank = (rank << 1) | parity(moved & PARITIES[(2 * instance + bit) % PARITIES.length]);
  }
  return rank;
}

export const SOLID_MASK = 0xffff;

/** Bit `maskCell(...)` is set where the instance is drawn. */
export function maskOf(instance: number, opacity: number): number {
  const kept = Math.round(16 * opacity);
  if (kept === 16) return SOLID_MASK;
  let mask = 0;
  for (let cell = 0; cell < 16; cell++) if (rankOf(cell, instance) < kept) mask |= 1 << cell;
  return mask;
}

/** In 16 samples a pixel visits every cell, so more samples approach the blend. */
export const maskShift = (sample: number): number => sample & 15;

export function maskCell(x: number, y: number, sample: number): number {
  return ((x & 3) | ((y & 3) << 2)) ^ maskShift(sample);
}
