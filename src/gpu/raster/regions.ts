import type { Band } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';

/** The first and last pixels that a batch may draw. */
export type Scissor = { scissorLow: Vec2; scissorHigh: Vec2 };

/** Cuts a band into at least `count` regions, if it has that many pixels: by rows, and then by columns too. */
export function regionsOf(width: number, band: Band, count: number): Scissor[] {
  const rows = Math.min(count, band.height);
  const columns = Math.min(Math.ceil(count / rows), width);
  const corner = (column: number, row: number): Vec2 => [
    Math.floor((column * width) / columns),
    band.top + Math.floor((row * band.height) / rows),
  ];
  return Array.from({ length: rows * columns }, (_, i) => {
    const [column, row] = [i % columns, Math.floor(i / columns)];
    const [right, bottom] = corner(column + 1, row + 1);
    return { scissorLow: corner(column, row), scissorHigh: [right - 1, bottom - 1] };
  });
}
