import type { Band } from './bands.ts';

/** The side of a tile of the `tiles` view, in pixels, as in tiles/load.wgsl. */
export const LOAD_TILE = 16;

/** The rows of whole tiles that hold a band. */
export function tileRowsOf({ top, height }: Band): { first: number; count: number } {
  const first = Math.floor(top / LOAD_TILE);
  return { first, count: Math.ceil((top + height) / LOAD_TILE) - first };
}
