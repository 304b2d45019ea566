import { choosePalette } from '../../image/choose-palette.ts';

/** The index of pixels that a frame does not paint. */
export const CLEAR = 0;
export const MAX_COLORS = 255;

/** How much a grainy mix of distant colours counts against its being right on average. */
const GRAIN_COST = 0.1;
const MAX_REMEMBERED = 2 ** 18;

/** Colours here are numbers, 0xrrggbb. */
const channelsOf = (color: number): number[] => [color >> 16, (color >> 8) & 255, color & 255];

export const colorsFor = (rgba: Uint8ClampedArray, count: number): number[] =>
  choosePalette(rgba, count).map((hex) => Number.parseInt(hex.slice(1), 16));

/** Two entries that average to about a colour. */
interface Mix {
  readonly nearest: number;
  readonly other: number;
  /** The share of pixels that take `other`. */
  readonly share: number;
  /** The squared distance to `nearest`, in levels. */
  readonly error: number;
}

export class GifPalette {
  /** By index, with a place for `CLEAR`. */
  readonly table: number[][];
  private readonly mixes = new Map<number, Mix>();

  constructor(readonly colors: readonly number[]) {
    this.table = [0, ...colors].map(channelsOf);
  }

  mixFor(color: number): Mix {
    let mix = this.mixes.get(color);
    if (!mix) {
      if (this.mixes.size >= MAX_REMEMBERED) this.mixes.clear();
      mix = this.findMix(channelsOf(color));
      this.mixes.set(color, mix);
    }
    return mix;
  }

  private findMix([r, g, b]: number[]): Mix {
    const { table } = this;
    let [nearest, error] = [1, Infinity];
    for (let i = 1; i < table.length; i++) {
      const distance = (table[i][0] - r) ** 2 + (table[i][1] - g) ** 2 + (table[i][2] - b) ** 2;
      if (distance < error) [nearest, error] = [i, distance];
    }
    const [baseR, baseG, baseB] = table[nearest];
    let [other, share, least] = [nearest, 0, error];
    for (let i = 1; i < table.length; i++) {
      const toR = table[i][0] - baseR;
      const toG = table[i][1] - baseG;
      const toB = table[i][2] - baseB;
      const along = (r - baseR) * toR + (g - baseG) * toG + (b - baseB) * toB;
      if (along <= 0) continue;
      const t = along / (toR * toR + toG * toG + toB * toB);
      const cost = error - t * along + GRAIN_COST * (1 - t) * along;
      if (cost < least) [other, share, least] = [i, t, cost];
    }
    return { nearest, other, share, error };
  }
}
