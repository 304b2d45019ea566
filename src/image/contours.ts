import type { Vec2, Vec3 } from '../geometry/vec3.ts';
import type { Film } from './image.ts';

/** Freeman's codes: 0 is +x, and each next one turns an eighth toward +y. */
const STEPS: readonly Vec2[] = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];

type Region = (x: number, y: number) => boolean;

/** The closed chain around a region's edge, from a pixel inside whose neighbour at -x is outside. */
export function freemanChain(inside: Region, start: Vec2): number[] {
  const codes: number[] = [];
  let [x, y] = start;
  for (let last = 1; ; ) {
    // Keep the outside on the left: try the sharpest left turn first.
    let code = (last + 1 + (last & 1)) & 7;
    for (let tries = 1; !inside(x + STEPS[code][0], y + STEPS[code][1]); tries++, code = (code + 7) & 7) {
      if (tries === 8) return codes;
    }
    if (x === start[0] && y === start[1] && code === codes[0]) return codes;
    codes.push(code);
    x += STEPS[code][0];
    y += STEPS[code][1];
    last = code;
  }
}

/** Visits the pixels of every chain of a region, those around its holes too. */
function followEdges(inside: Region, [width, height]: Vec2, visit: (x: number, y: number) => void): void {
  const passed = new Uint8Array(width * height);
  for (let top = 0; top < height; top++) {
    for (let left = 0; left < width; left++) {
      if (passed[top * width + left] || !inside(left, top) || inside(left - 1, top)) continue;
      const codes = freemanChain(inside, [left, top]);
      let [x, y] = [left, top];
      visit(x, y);
      for (const [i, code] of codes.entries()) {
        x += STEPS[code][0];
        y += STEPS[code][1];
        visit(x, y);
        // A thin part lies on two chains. Only the one that turns past its -x side rules it out as a start.
        const turn = (code + 4 - codes[(i + 1) % codes.length]) & 7 || 8;
        if (code > 0 && code < turn) passed[y * width + x] = 1;
      }
    }
  }
}

/** Draws on `film` lines at `count` even steps between the least and greatest of `depths`, where 0 is no surface. */
export function drawContours(film: Film, depths: Film, count: number, color: Vec3): void {
  const { width, height, linear } = depths;
  const depthAt = (x: number, y: number): number =>
    x >= 0 && x < width && y >= 0 && y < height ? linear[4 * (y * width + x)] : 0;
  let [nearest, farthest] = [Infinity, 0];
  for (let at = 0; at < linear.length; at += 4) {
    if (linear[at] > 0) nearest = Math.min(nearest, linear[at]);
    farthest = Math.max(farthest, linear[at]);
  }
  // A wall that faces the camera has only rounding errors to trace.
  if (farthest - nearest < 1e-5 * farthest) return;

  for (let line = 1; line <= count; line++) {
    const level = nearest + ((farthest - nearest) * line) / (count + 1);
    const inside: Region = (x, y) => depthAt(x, y) > 0 && depthAt(x, y) <= level;
    followEdges(inside, [width, height], (x, y) => {
      // A chain also runs along the picture's border and the background, where no depth is crossed.
      const beyond = Math.max(depthAt(x - 1, y), depthAt(x + 1, y), depthAt(x, y - 1), depthAt(x, y + 1));
      if (beyond > level) film.linear.set([...color, 1], 4 * (y * width + x));
    });
  }
}
