// An environment picture, and its copies blurred for rough and matte surfaces.

import { clamp } from '../geometry/vec3.ts';
import { type FloatPicture, packTexels, shrink, toFloats } from '../image/mipmaps.ts';
import type { Picture } from '../image/picture.ts';
import { memoWeak } from './memo.ts';
import type { Panorama, PreparedTexture } from './prepared.ts';
import { radicalInverse } from './samples.ts';

/** Copy i is for the roughness ((i + 1) / BLURS)^1.5, and has half the width of the one before. */
export const BLURS = 5;
const WIDEST_BLUR = 512;
/** Up to this width, a copy sums every texel of the source, so that a sun leaves no blotches. */
const WIDEST_EXACT = 64;
const TAPS = [12, 48, 256];

/** Where a roughness lies among the pictures: 0 at the sharp one, and BLURS at the last copy. */
export const blurOf = (roughness: number): number => BLURS * clamp(roughness, 1e-6, 1) ** (2 / 3);

/** Far more than single precision moves `blurOf`. */
const BLUR_MARGIN = 0.01;

/** The copies that no surface of at least this roughness reads are left black, since the fine ones take longest. */
export function preparePanorama(picture: Picture, leastRoughness: number): Pick<Panorama, 'sharp' | 'blurred'> {
  const made = madeOf(picture);
  const { sharp, sources } = made;
  const finest = Math.floor(blurOf(leastRoughness) - BLUR_MARGIN) - 1;
  while (made.finest > Math.max(finest, 0)) {
    const index = --made.finest;
    const levels = made.blurred.levels.with(index, packTexels(blurredCopy(sources, index), 'float'));
    made.blurred = { ...made.blurred, levels };
  }
  return { sharp, blurred: made.blurred };
}

const madeOf = memoWeak((picture: Picture) => {
  const full = toFloats(picture, 'srgb');
  const sources: FloatPicture[] = [];
  for (let width = WIDEST_BLUR; width >= 8; width /= 2)
    sources.push(shrink(sources.at(-1) ?? full, 'float', width, width / 2));
  const blanks = sources.slice(0, BLURS).map(({ width, height }) => new Uint32Array(width * height));
  return {
    sources,
    sharp: textureOf(full, [packTexels(full, 'float')]),
    blurred: textureOf(sources[0], blanks),
    finest: BLURS,
  };
});

function textureOf({ width, height }: FloatPicture, levels: Uint32Array[]): PreparedTexture {
  return { width, height, encoding: 'float', levels };
}

function blurredCopy(sources: readonly FloatPicture[], index: number): FloatPicture {
  const { width } = sources[index];
  const slope = ((index + 1) / BLURS) ** 3;
  return blur(width, (polar) =>
    width > WIDEST_EXACT ? sampledTaps(sources, polar, slope, TAPS[index]) : exactTaps(sources, polar, slope),
  );
}

/** A row of a source, read a share of a turn away from the texel that is being blurred. */
interface Tap {
  readonly source: FloatPicture;
  readonly row: number;
  readonly turn: number;
  readonly weight: number;
}

/**
 * The lobe is the same all along a row, so its taps are found once for each. The first and last rows lie on the poles,
 * and are made even, since the normal of a floor has no longitude.
 */
function blur(width: number, tapsAround: (polar: number) => Tap[]): FloatPicture {
  const height = width / 2;
  const texels = new Float32Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    const taps = tapsAround((Math.PI * y) / (height - 1));
    const total = taps.reduce((sum, { weight }) => sum + weight, 0);
    const sum = texels.subarray(4 * y * width, 4 * (y + 1) * width);
    for (const tap of taps) addTap(sum, tap, tap.weight / total);
  }
  for (const pole of [texels.subarray(0, 4 * width), texels.subarray(-4 * width)]) {
    const mean = shrink({ width, height: 1, texels: pole }, 'float', 1, 1).texels;
    for (let x = 0; x < width; x++) pole.set(mean, 4 * x);
  }
  return { width, height, texels };
}

/** Places along a row are whole numbers of this many bits to a texel. */
const FRACTION_BITS = 20;
const TEXEL = 1 << FRACTION_BITS;

function addTap(sum: Float32Array, { source: { width, texels }, row, turn }: Tap, weight: number): void {
  const step = ((TEXEL * 4 * width) / sum.length) | 0;
  const start = (TEXEL * (1 + turn) * width + (step - TEXEL) / 2) | 0;
  for (let at = 0, x = start; at < sum.length; at += 4, x = (x + step) | 0) {
    const right = (weight / TEXEL) * (x & (TEXEL - 1));
    const a = 4 * (row * width + ((x >> FRACTION_BITS) & (width - 1)));
    const b = 4 * (row * width + (((x >> FRACTION_BITS) + 1) & (width - 1)));
    const left = weight - right;
    sum[at] += left * texels[a] + right * texels[b];
    sum[at + 1] += left * texels[a + 1] + right * texels[b + 1];
    sum[at + 2] += left * texels[a + 2] + right * texels[b + 2];
  }
}

// Both kinds take the eye to look along the normal, as is usual. At a slope of 1 that gives the cosine lobe.

/** GGX's density, times π, for the facet that mirrors the axis into a direction at this cosine. */
const density = (cosine: number, slope: number): number =>
  (slope / (1 + ((1 + cosine) / 2) * (slope * slope - 1))) ** 2;

function exactTaps(sources: readonly FloatPicture[], polar: number, slope: number): Tap[] {
  const source = sources.find(({ width }) => width === WIDEST_EXACT) ?? sources[0];
  const taps: Tap[] = [];
  for (let row = 0; row < source.height; row++) {
    const from = (Math.PI * (row + 0.5)) / source.height;
    for (let column = 0; column < source.width; column++) {
      const turn = column / source.width;
      const cosine = Math.cos(polar) * Math.cos(from) + Math.sin(polar) * Math.sin(from) * Math.cos(2 * Math.PI * turn);
      if (cosine > 0) taps.push({ source, row, turn, weight: density(cosine, slope) * cosine * Math.sin(from) });
    }
  }
  return taps;
}

/** Each tap reads a source whose texels are about as large as its share of the lobe. */
function sampledTaps(sources: readonly FloatPicture[], polar: number, slope: number, count: number): Tap[] {
  return Array.from({ length: count }, (_, i): Tap[] => {
    const share = (i + 0.5) / count;
    const cosine = (2 * (1 - share)) / (1 + (slope * slope - 1) * share) - 1;
    if (cosine <= 0) return [];
    const [sine, around] = [Math.sqrt(1 - cosine * cosine), 2 * Math.PI * radicalInverse(i)];
    const outward = cosine * Math.sin(polar) + sine * Math.cos(around) * Math.cos(polar);
    const up = cosine * Math.cos(polar) - sine * Math.cos(around) * Math.sin(polar);
    const turn = Math.atan2(sine * Math.sin(around), outward) / (2 * Math.PI);

    const spacing = Math.sqrt((4 * Math.PI) / (count * density(cosine, slope)));
    const source = sources.find(({ height }) => Math.PI / height >= spacing) ?? sources[sources.length - 1];
    const y = Math.min(
      Math.max((Math.acos(Math.min(Math.max(up, -1), 1)) / Math.PI) * source.height - 0.5, 0),
      source.height - 1,
    );
    const [row, below] = [Math.floor(y), y - Math.floor(y)];
    return [
      { source, row, turn, weight: cosine * (1 - below) },
      { source, row: Math.ceil(y), turn, weight: cosine * below },
    ];
  }).flat();
}
