// What the denoiser is given, on either device.

import type { Film } from '../image/image.ts';
import type { Settings } from '../scene/schema/settings.ts';
import { type Band, bandsOf, withApron } from './bands.ts';
import { displayedWith, FULL_COLOR } from './display.ts';
import { drawsSurfaces } from './plan.ts';
import type { Frame } from './prepared.ts';

/** Films of the `albedo` and `normal` views, with nothing behind them: alpha is the coverage. */
export interface Guides {
  readonly albedo: Film;
  readonly normal: Film;
}

/** Some rows of a noisy film and of its guides. They are filtered as if they were the whole picture. */
export interface Strip extends Guides {
  readonly film: Film;
}

/** How many pixels apart the 5 x 5 taps of each pass are. */
export const SPACINGS = [1, 2, 4, 8];
/** How far a pixel's influence goes: 3 pixels in judging the noise, and two taps in each pass. */
export const DENOISE_APRON = SPACINGS.reduce((reach, spacing) => reach + 2 * spacing, 3);
/** Enough to make the guides' edges as smooth as the picture's. */
const MOST_GUIDE_SAMPLES = 16;

export function denoises(frame: Frame): boolean {
  const { denoise, method, show } = frame.settings;
  return denoise && method !== 'raster' && show === 'color' && drawsSurfaces(frame);
}

/** Roughly the share of a frame's time that goes on denoising. A sample of both guides costs about 0.4 of a path. */
export function denoisingShare(frame: Frame): number {
  if (!denoises(frame)) return 0;
  const { samples } = frame.settings;
  const cost = 0.4 * Math.min(samples, MOST_GUIDE_SAMPLES);
  return cost / (samples + cost);
}

/** The frame that draws a guide, through the picture's own lens, shutter and filter. */
export function denoiseGuideFrame(frame: Frame, show: keyof Guides): Frame {
  const samples = Math.min(frame.settings.samples, MOST_GUIDE_SAMPLES);
  const sampler = frame.settings.sampler === 'adaptive' ? 'sobol' : frame.settings.sampler;
  const changes: Partial<Settings> = { ...FULL_COLOR, show, samples, sampler, marksRange: false };
  const guideOf = (moment: Frame): Frame => ({
    ...displayedWith(moment, changes),
    lighting: { ...moment.lighting, background: null },
    run: { first: 0, count: samples, selective: false },
  });
  return { ...guideOf(frame), moments: frame.moments && spreadOver(frame.moments, samples).map(guideOf) };
}

function spreadOver<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, most);
  return Array.from({ length: count }, (_, i) => items[Math.floor((items.length * (i + 0.5)) / count)]);
}

export function denoiseBands({ height }: Film, rows: number): Band[] {
  return bandsOf(height, rows).map((kept) => withApron(kept, DENOISE_APRON, height));
}

/** A copy, since a view would take the whole film with it to a worker. */
export function stripOf(film: Film, { albedo, normal }: Guides, { top, height }: Band): Strip {
  const cut = ({ width, linear }: Film): Film => ({
    width,
    height,
    linear: linear.slice(4 * width * top, 4 * width * (top + height)),
  });
  return { film: cut(film), albedo: cut(albedo), normal: cut(normal) };
}

/** Puts a filtered strip into the film, without its apron. */
export function keepStrip({ width, linear }: Film, band: Band, filtered: Float32Array): void {
  const { top, height } = band.kept ?? band;
  const start = 4 * width * (top - band.top);
  linear.set(filtered.subarray(start, start + 4 * width * height), 4 * width * top);
}
