import { InputError } from '../errors.ts';
import { agreeInTheMean } from './agreement.ts';
import { meanFlip } from './flip.ts';
import type { Image } from './image.ts';

export interface Comparison {
  pass: boolean;
  /** The share of pixels that differ by more than the rule's levels, from 0 to 1. */
  differing: number;
  /** The largest difference in any channel, from 0 to 1. */
  maxError: number;
  /** In decibels; at most 100, so that identical pictures give a number that JSON can hold. */
  psnr: number;
  /** The mean FLIP error, from 0 to 1. */
  flip: number;
}

/** Pictures agree when at most `share` of the pixels differ by more than `levels` of 255. */
export interface Rule {
  readonly levels: number;
  readonly share: number;
  /** Sets those aside, and judges the light by `agreeInTheMean`. */
  readonly statistical?: boolean;
}

export const DEFAULT_RULE: Rule = { levels: 1, share: 0.001 };
const MAX_PSNR = 100;

/** Compares the display bytes of two pictures, alpha included. */
export function compare(a: Image, b: Image, rule: Rule = DEFAULT_RULE): Comparison {
  if (a.width !== b.width || a.height !== b.height) {
    throw new InputError(`the pictures differ in size: ${a.width}x${a.height} and ${b.width}x${b.height}`);
  }
  const pixels = a.width * a.height;
  let count = 0;
  let largest = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const error = pixelError(a, b, pixel);
    if (error > rule.levels) count++;
    largest = Math.max(largest, error);
  }
  const differing = count / pixels;
  const pass = rule.statistical ? agreeInTheMean(a, b) : differing <= rule.share;
  return { pass, differing, maxError: largest / 255, psnr: psnr(a, b), flip: meanFlip(a, b) };
}

/** The largest difference among a pixel's four channels, in levels. */
export function pixelError(a: Image, b: Image, pixel: number): number {
  let error = 0;
  for (let i = 4 * pixel; i < 4 * pixel + 4; i++) error = Math.max(error, Math.abs(a.rgba[i] - b.rgba[i]));
  return error;
}

/** Alpha counts as a channel only where it is used, so opaque pictures give the usual RGB figure. */
function psnr(a: Image, b: Image): number {
  let squares = 0;
  let channels = 3;
  for (let i = 0; i < a.rgba.length; i++) {
    squares += (a.rgba[i] - b.rgba[i]) ** 2;
    if (i % 4 === 3 && Math.min(a.rgba[i], b.rgba[i]) < 255) channels = 4;
  }
  return Math.min(MAX_PSNR, 10 * Math.log10((255 ** 2 * channels * a.width * a.height) / squares));
}
