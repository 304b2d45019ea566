// A picture whose samples cannot just be averaged is exposed in rounds. Each is a frame for the method to draw.

import { KERNELS } from '../image/kernels.ts';
import type { Settings } from '../scene/schema/settings.ts';
import type { Band } from './bands.ts';
import type { Frame } from './prepared.ts';
import { AT_CENTRES, GOLDEN_RATIO } from './samples.ts';

export interface Round {
  readonly frame: Frame;
  /** Which of the picture's moments the frame is. */
  readonly moment: number;
  /** Its share of the pixels that it counts for. */
  readonly weight: number;
  /**
   * How it chooses the pixels that the selective rounds draw. A scout goes by `contrast`, and counts only for the
   * others. `noise` goes by how much the rounds so far differ.
   */
  readonly chooses?: 'contrast' | 'noise';
}

/** A pixel is drawn again if the root of a channel differs from a neighbour's by more than this. */
export const ADAPTIVE_CONTRAST = 0.03;
const SAMPLES_PER_PATH_ROUND = 8;
/** Fewer rounds than this say too little about the noise. */
const FEWEST_ROUNDS = 4;

export function noiseOf({ method, sampler, noise }: Settings): number {
  return method === 'path' ? noise || (sampler === 'adaptive' ? 0.01 : 0) : 0;
}

export const adapts = (settings: Settings): boolean => settings.sampler === 'adaptive' || noiseOf(settings) > 0;

/** Whether the path tracer takes its places in the pixel from the sampler, one sample at a time, and not from its own sequence. */
export function followsSampler({ sampler, filter }: Settings): boolean {
  return filter !== 'box' || (sampler !== 'sobol' && sampler !== 'adaptive');
}

/** Null if the method's own mean is the picture. */
export function roundsOf(frame: Frame): Round[] | null {
  const { settings, moments = [frame] } = frame;
  const { sampler, filter, samples, size } = settings;
  const once = (keys: Partial<Settings>): Round => {
    const run = { first: 0, count: 1, selective: false };
    return { frame: { ...frame, settings: { ...settings, ...AT_CENTRES, ...keys }, run }, moment: -1, weight: 1 };
  };
  // The centres of a picture that is one pixel larger are this one's corners.
  if (sampler === 'corners') return [once({ size: [size[0] + 1, size[1] + 1], sampler: 'grid' })];

  const isPath = settings.method === 'path' && settings.show === 'color';
  const scouted = !isPath && sampler === 'adaptive' && samples > 1 && !frame.moments;
  if (filter === 'box' && !scouted && !(isPath && samples > 1) && !frame.moments) return null;

  const singly = isPath ? followsSampler(settings) : filter !== 'box';
  const count = singly ? 1 : Math.min(Math.floor(samples / moments.length), isPath ? SAMPLES_PER_PATH_ROUND : samples);
  const judged = isPath && noiseOf(settings) > 0 && filter === 'box';
  const trusted = Math.max(FEWEST_ROUNDS * SAMPLES_PER_PATH_ROUND, moments.length * count);
  // Times are taken far apart, so that they owe nothing to the places in the pixel, and early rounds cover the shutter.
  const order = [...moments.keys()].sort((a, b) => ((a * GOLDEN_RATIO) % 1) - ((b * GOLDEN_RATIO) % 1));
  const rounds = Array.from({ length: Math.ceil(samples / count) }, (_, i): Round => {
    const [first, moment] = [i * count, order[i % moments.length]];
    const run = { first, count: Math.min(count, samples - first), selective: scouted || (judged && first >= trusted) };
    const chooses = judged && first + count >= trusted ? 'noise' : undefined;
    return {
      frame: { ...moments[moment], run },
      moment: frame.moments ? moment : -1,
      weight: run.count / samples,
      chooses,
    };
  });
  return scouted ? [{ ...once({}), chooses: 'contrast' }, ...rounds] : rounds;
}

/** A band's share of the time limit, in milliseconds. */
export function timeFor({ settings: { method, timeLimit, size } }: Frame, band: Band, bandsAtOnce = 1): number {
  const share = Math.min(((band.kept ?? band).height * bandsAtOnce) / size[1], 1);
  return method === 'path' && timeLimit > 0 ? 1000 * timeLimit * share : Infinity;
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
