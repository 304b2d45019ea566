import { add, dot, map, scale, sub, type Vec3, ZERO } from '../geometry/vec3.ts';
import { indexColors } from './indexed.ts';

const REFINEMENTS = 6;

/** Pixels of nearly one colour. */
interface Bin {
  readonly color: Vec3;
  readonly weight: number;
}

/** At most `count` colours, as "#rrggbb", that suit display bytes: split by variance, then refined by k-means. */
export function choosePalette(rgba: Uint8ClampedArray, count: number): string[] {
  const own = new Set(indexColors(rgba)?.colors.flatMap(([r, g, b, alpha]) => (alpha > 0 ? hexOf([r, g, b]) : [])));
  if (own.size > 0 && own.size <= count) return [...own];
  const bins = binsOf(rgba);
  if (bins.length === 0) return ['#000000'];

  const groups = [measure(bins)];
  while (groups.length < count) {
    const { members, mean, spread, axis } = groups.sort((a, b) => b.spread - a.spread)[0];
    if (spread < 1e-6) break;
    const half = (low: boolean) => measure(members.filter(({ color }) => color[axis] < mean[axis] === low));
    groups.splice(0, 1, half(true), half(false));
  }
  let centres = groups.map(({ mean }) => mean);
  for (let round = 0; round < REFINEMENTS; round++) centres = refine(centres, bins);
  return centres.map(hexOf);
}

function binsOf(rgba: Uint8ClampedArray): Bin[] {
  const sums = new Float64Array(4 << 15);
  for (let at = 0; at < rgba.length; at += 4) {
    const bin = 4 * (((rgba[at] >> 3) << 10) | ((rgba[at + 1] >> 3) << 5) | (rgba[at + 2] >> 3));
    for (let channel = 0; channel < 3; channel++) sums[bin + channel] += rgba[at + channel] * rgba[at + 3];
    sums[bin + 3] += rgba[at + 3];
  }
  const bins: Bin[] = [];
  for (let bin = 0; bin < sums.length; bin += 4) {
    const total = sums[bin + 3];
    // The root keeps a wide background from taking the colours that small, bright things need.
    if (total > 0) bins.push({ color: map([0, 1, 2], (i) => sums[bin + i] / total), weight: Math.sqrt(total) });
  }
  return bins;
}

function meanOf(bins: readonly Bin[]): Vec3 {
  const total = bins.reduce((sum, { weight }) => sum + weight, 0);
  return bins.reduce((sum, { color, weight }) => add(sum, scale(color, weight / total)), ZERO);
}

/** A group's mean, and the channel along which it spreads the most. */
function measure(members: readonly Bin[]) {
  const mean = meanOf(members);
  const spreads = [0, 1, 2].map((i) =>
    members.reduce((sum, bin) => sum + bin.weight * (bin.color[i] - mean[i]) ** 2, 0),
  );
  const spread = Math.max(...spreads);
  return { members, mean, spread, axis: spreads.indexOf(spread) };
}

function refine(centres: readonly Vec3[], bins: readonly Bin[]): Vec3[] {
  const groups = centres.map((): Bin[] => []);
  for (const bin of bins) {
    const distances = centres.map((centre) => dot(sub(centre, bin.color), sub(centre, bin.color)));
    groups[distances.indexOf(Math.min(...distances))].push(bin);
  }
  return groups.filter((group) => group.length > 0).map(meanOf);
}

const hexOf = (bytes: Vec3): string =>
  `#${bytes.map((byte) => Math.round(byte).toString(16).padStart(2, '0')).join('')}`;
