// Every dither but error diffusion is a square of thresholds that tiles the picture. They differ only in its order.

import { hash, randomStream } from '../geometry/random.ts';
import type { Settings } from '../scene/schema/settings.ts';
import { memoLast } from './memo.ts';

export interface Thresholds {
  readonly side: number;
  /** Evenly spaced between 0 and 1, each once. */
  readonly values: Float32Array;
}

const BLUE_NOISE_SIDE = 64;
const JITTER_SIDE = 256;
/** The deviation, in pixels, of the blur that tells clusters from voids. */
const SPREAD = 1.5;

export const thresholdsOf = ({ dither, ditherSize }: Settings): Thresholds | null => tableOf(dither, ditherSize);

const tableOf = memoLast((dither: Settings['dither'], size: number): Thresholds | null => {
  switch (dither) {
    case 'ordered':
      // Bayer's doubling reaches only powers of two.
      return Number.isInteger(Math.log2(size)) ? ranked(size, bayer) : voidAndCluster(size);
    case 'blue-noise':
      return voidAndCluster(BLUE_NOISE_SIDE);
    case 'halftone':
      // Bayer's order settles ties, so that the dots do not all grow toward one side.
      return ranked(2 * size, (x, y) => dotScreen(x / size, y / size) + bayer(x, y) / 4);
    case 'jitter':
      return ranked(JITTER_SIDE, (x, y) => hash(1 + y * JITTER_SIDE + x));
    default:
      return null;
  }
});

/** Cells light in the order of their keys. */
function ranked(side: number, keyOf: (x: number, y: number) => number): Thresholds {
  const keys = Array.from({ length: side * side }, (_, cell) => keyOf(cell % side, Math.floor(cell / side)));
  const values = new Float32Array(keys.length);
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  for (const [rank, cell] of order.entries()) values[cell] = (rank + 0.5) / keys.length;
  return { side, values };
}

function bayer(x: number, y: number): number {
  return x + y === 0 ? 0 : 2 * ((x ^ y) & 1) + (y & 1) + bayer(x >> 1, y >> 1) / 4;
}

/** Round dots on a screen at 45°, which meet as a checkerboard at one half. In whole numbers, so equal cells tie. */
function dotScreen(x: number, y: number): number {
  return Math.round(-1e6 * Math.cos(Math.PI * x) * Math.cos(Math.PI * y));
}

/** Ulichney's method: each next cell to light is the one farthest from those already lit. */
function voidAndCluster(side: number): Thresholds {
  const cells = side * side;
  const lit = new Uint8Array(cells);
  const crowding = new Float64Array(cells);
  const reach = Math.ceil(5 * SPREAD);
  const bell = Array.from({ length: 2 * reach + 1 }, (_, i) => Math.exp(-((i - reach) ** 2) / (2 * SPREAD ** 2)));
  const wrap = (place: number): number => (place + reach * side - reach) % side;

  function flip(cell: number): number {
    lit[cell] ^= 1;
    for (let j = 0; j < bell.length; j++) {
      const row = side * wrap(Math.floor(cell / side) + j);
      const weight = lit[cell] ? bell[j] : -bell[j];
      for (let i = 0; i < bell.length; i++) crowding[row + wrap((cell % side) + i)] += weight * bell[i];
    }
    return cell;
  }
  function extreme(state: number, sign: number): number {
    let [found, most] = [0, -Infinity];
    for (let cell = 0; cell < cells; cell++) {
      // The margin keeps rounding from deciding ties, so that every platform makes the same table.
      if (lit[cell] !== state || sign * crowding[cell] < most + 1e-9) continue;
      found = cell;
      most = sign * crowding[cell];
    }
    return found;
  }
  const thinCluster = (): number => flip(extreme(1, 1));
  const fillVoid = (): number => flip(extreme(0, -1));

  const random = randomStream(side);
  const seeds = new Set(Array.from({ length: Math.ceil(cells / 10) }, () => Math.floor(random() * cells)));
  for (const cell of seeds) flip(cell);
  for (let moves = 0; moves < cells; moves++) if (thinCluster() === fillVoid()) break;

  const first = Array.from(seeds, thinCluster).reverse();
  for (const cell of first) flip(cell);
  const order = [...first, ...Array.from({ length: cells - first.length }, fillVoid)];
  const ranks = new Map(order.map((cell, rank) => [cell, rank]));
  return ranked(side, (x, y) => ranks.get(y * side + x) ?? 0);
}
