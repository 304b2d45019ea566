import type { Check } from './case.ts';

/** Of the pixels that either side covers. Outlines differ, since rasterisers snap vertices to different grids. */
const MAX_DIFFERING = 0.01;
/** Of 255. Three.js scales its highlight a little differently. */
const MAX_LEVELS = 4;
const MAX_RELATIVE_DEPTH = 1e-3;

/** Compares RGBA bytes on a black background. */
export function sameColors(ours: Uint8Array, theirs: Uint8Array): Check {
  const differs = (at: number): boolean => !(Math.abs(ours[at] - theirs[at]) <= MAX_LEVELS);
  return samePixels(
    ours.length / 4,
    (i) => ours[4 * i] > 0 || theirs[4 * i] > 0,
    (i) => differs(4 * i) || differs(4 * i + 1) || differs(4 * i + 2),
  );
}

/** Compares depths, which are 0 where nothing is hit. */
export function sameDepths(ours: Float32Array, theirs: Float32Array): Check {
  return samePixels(
    ours.length,
    (i) => ours[i] > 0 || theirs[i] > 0,
    (i) => !(Math.abs(ours[i] - theirs[i]) <= MAX_RELATIVE_DEPTH * ours[i]),
  );
}

function samePixels(pixels: number, isCovered: (i: number) => boolean, differs: (i: number) => boolean): Check {
  let covered = 0;
  let differing = 0;
  for (let i = 0; i < pixels; i++) {
    if (isCovered(i)) covered++;
    if (differs(i)) differing++;
  }
  if (covered === 0) return { pass: false, detail: 'both pictures are empty' };
  return {
    pass: differing <= MAX_DIFFERING * covered,
    detail: `${((100 * covered) / pixels).toFixed(0)}% covered, ${((100 * differing) / covered).toFixed(2)}% of it differs`,
  };
}
