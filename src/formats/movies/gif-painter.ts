// Three things keep a GIF from flickering: a pixel that did not change keeps the colour that it shows, the palette
// stays for as long as it serves, and the dither pattern is fixed to the screen.

import { CLEAR, colorsFor, GifPalette, MAX_COLORS } from './gif-palette.ts';

export interface Painted {
  readonly indices: Uint8Array;
  readonly colors: number[][];
  /** Whether the frame before must be erased first, which is the only way to make a pixel transparent again. */
  readonly onBlank: boolean;
}

interface Fit {
  readonly mean: number;
  readonly worst: number;
}

/** In place of a colour. */
const NOTHING = -1;
/** How many times its first squared error a palette may reach before it is replaced. */
const WEAR = 2;
/** The entries that still pixels must leave to moving ones, where both are painted. */
const SPARE_COLORS = 32;
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((rank) => (rank + 0.5) / 16);

/** Turns each frame into indices and a palette. */
export class GifPainter {
  /** The last frame's colours, as given and as shown. */
  private given: Int32Array;
  private readonly shown: Int32Array;
  private current?: { palette: GifPalette; fit: Fit };

  constructor(
    private readonly width: number,
    height: number,
  ) {
    this.given = new Int32Array(width * height).fill(NOTHING);
    this.shown = this.given.slice();
  }

  paint(rgba: Uint8ClampedArray): Painted {
    const { given: before, shown, width } = this;
    const given = before.map((_, pixel) => colorAt(rgba, 4 * pixel));
    const onBlank = given.some((color, pixel) => color === NOTHING && before[pixel] !== NOTHING);
    const changed = given.map((color, pixel) => (color === before[pixel] ? NOTHING : color));
    const repainted = shown.map((color, pixel) => (onBlank && given[pixel] === before[pixel] ? color : NOTHING));
    const palette = this.paletteFor(given, changed, repainted);

    const indices = new Uint8Array(given.length).fill(CLEAR);
    for (let pixel = 0; pixel < given.length; pixel++) {
      if (changed[pixel] !== NOTHING) {
        const { nearest, other, share } = palette.mixFor(changed[pixel]);
        const threshold = BAYER[4 * (Math.floor(pixel / width) % 4) + ((pixel % width) % 4)];
        indices[pixel] = share > threshold ? other : nearest;
      } else if (repainted[pixel] !== NOTHING) indices[pixel] = palette.mixFor(repainted[pixel]).nearest;
      if (indices[pixel] !== CLEAR) shown[pixel] = palette.colors[indices[pixel] - 1];
      else if (onBlank) shown[pixel] = NOTHING;
    }
    this.given = given;
    return { indices, colors: palette.table, onBlank };
  }

  private paletteFor(given: Int32Array, changed: Int32Array, repainted: Int32Array): GifPalette {
    if (this.current) {
      const { palette, fit } = this.current;
      const { mean, worst } = fitOf(palette, given, changed);
      const serves = mean <= WEAR * fit.mean && worst <= WEAR * fit.worst;
      if (serves && fitOf(palette, repainted, repainted).worst === 0) return palette;
    }
    const kept = commonest(repainted, MAX_COLORS - SPARE_COLORS);
    const room = given.includes(NOTHING) && kept.length === 0 ? MAX_COLORS - SPARE_COLORS : MAX_COLORS - kept.length;
    const palette = new GifPalette([...kept, ...colorsFor(bytesOf(kept.length > 0 ? changed : given), room)]);
    this.current = { palette, fit: fitOf(palette, given, given) };
    return palette;
  }
}

const colorAt = (rgba: Uint8ClampedArray, at: number): number =>
  rgba[at + 3] < 128 ? NOTHING : (rgba[at] << 16) | (rgba[at + 1] << 8) | rgba[at + 2];

function bytesOf(colors: Int32Array): Uint8ClampedArray {
  const view = new DataView(new ArrayBuffer(4 * colors.length));
  for (let i = 0; i < colors.length; i++) if (colors[i] !== NOTHING) view.setUint32(4 * i, (colors[i] << 8) | 255);
  return new Uint8ClampedArray(view.buffer);
}

/** The mean squared error of a whole frame, and the worst among the pixels that are to be painted. */
function fitOf(palette: GifPalette, frame: Int32Array, painted: Int32Array): Fit {
  let [sum, worst] = [0, 0];
  for (let pixel = 0; pixel < frame.length; pixel++) {
    if (frame[pixel] === NOTHING) continue;
    const { error } = palette.mixFor(frame[pixel]);
    sum += error;
    if (painted[pixel] !== NOTHING) worst = Math.max(worst, error);
  }
  return { mean: sum / frame.length, worst };
}

function commonest(colors: Int32Array, count: number): number[] {
  const uses = new Map<number, number>();
  for (const color of colors) if (color !== NOTHING) uses.set(color, (uses.get(color) ?? 0) + 1);
  const ranked = [...uses].sort((a, b) => b[1] - a[1]);
  return ranked.slice(0, count).map(([color]) => color);
}
