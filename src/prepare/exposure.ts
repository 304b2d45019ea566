// A picture whose samples cannot just be averaged is exposed in rounds. Each is a frame for the method to draw.

import { KERNELS } from '../image/kernels.ts';
import type { Settings } from '../scene/schema/settings.ts';
import type { Band } from './bands.ts';
import type { Frame } from './prepared.ts';
import { AT_CENTRES } from './samples.ts';

export interface Round {
  readonly frame: Frame;
  /** Its share of the pixels that it counts for. */
  readonly weight: number;
  /** It chooses the pixels that the later, selective rounds draw, and counts only for the others. */
  readonly scouts: boolean;
}

/** A pixel is drawn again if the root of a channel differs from a neighbour's by more than this. */
export const ADAPTIVE_CONTRAST = 0.03;

/** Null if the method's own mean is the picture. */
export function roundsOf(frame: Frame): Round[] | null {
  const { sampler, filter, samples, size } = frame.settings;
  const once = (keys: Partial<Settings>): Frame => ({
    ...frame,
    settings: { ...frame.settings, ...AT_CENTRES, ...keys },
    run: { first: 0, count: 1, selective: false },
  });
  // The centres of a picture that is one pixel larger are this one's corners.
  if (sampler === 'corners') return [{ frame: once({ size: [size[0] + 1, size[1] + 1] }), weight: 1, scouts: false }];

  const selective = sampler === 'adaptive' && samples > 1;
  if (filter === 'box' && !selective) return null;
  const count = filter === 'box' ? samples : 1;
  const rounds = Array.from({ length: samples / count }, (_, i) => ({
    frame: { ...frame, run: { first: i * count, count, selective } },
    weight: count / samples,
    scouts: false,
  }));
  return selective ? [{ frame: once({}), weight: 1, scouts: true }, ...rounds] : rounds;
}

/** How many pixels away a sample may count. */
export function filterReach({ filter, sampler }: Settings): number {
  const { radius } = KERNELS[filter === 'cone' ? 'triangle' : filter];
  return Math.ceil(radius - (sampler === 'corners' ? 0 : 0.5));
}

/** The rows of a round's picture that serve a band. Bands of corners share a row, which the lower one keeps. */
export function bandOfRound({ settings }: Frame, band: Band): Band {
  if (settings.sampler !== 'corners') return band;
  const kept = band.kept ?? band;
  const isLast = kept.top + kept.height === settings.size[1];
  return { top: band.top, height: band.height + 1, kept: { top: kept.top, height: kept.height + Number(isLast) } };
}
