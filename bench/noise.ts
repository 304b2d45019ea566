// How the pictures of two path tracers are judged.

import type { Case, Check } from './suite.ts';

export interface Sitting {
  /** Of the square picture; a multiple of 16. */
  readonly side: number;
  readonly samples: number;
}

/** The RGBA floats of every run, each from other random numbers. Rows run from the top. */
export type Pictures = readonly Float32Array[];

/** Of indirect light: a path meets one surface more. */
export const BOUNCES = 5;

export interface Judging {
  /** The share of the rows, at the top, that is left out. */
  readonly skipped: number;
  /** Means are compared in the left and right halves of this many bands. */
  readonly bands: number;
  /** How far apart they may be, as a share. */
  readonly tolerance: number;
}

export function judge(judging: Judging): Required<Pick<Case<Pictures>, 'check' | 'variance'>> {
  const channelsOf = ([{ length }]: Pictures): number[] =>
    Array.from({ length }, (_, at) => at).filter((at) => at >= judging.skipped * length && at % 4 < 3);
  return {
    check: (ours, theirs) => sameInTheMean(ours, theirs, channelsOf(ours), judging),
    variance: (pictures) => meanOf(channelsOf(pictures).map((at) => varianceOf(pictures.map((run) => run[at])))),
  };
}

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function varianceOf(values: number[]): number {
  const mean = meanOf(values);
  return (meanOf(values.map((value) => (value - mean) ** 2)) * values.length) / (values.length - 1);
}

/** Compares each colour's mean in each part of the picture. */
function sameInTheMean(ours: Pictures, theirs: Pictures, channels: number[], { bands, tolerance }: Judging): Check {
  const side = Math.sqrt(ours[0].length / 4);
  const partOf = (at: number): string => {
    const [x, y] = [(at >> 2) % side, (at >> 2) / side];
    return [Math.floor((2 * x) / side), Math.floor((bands * y) / side), at % 4].join();
  };
  const errors = [...new Set(channels.map(partOf))].map((part) => {
    const inPart = channels.filter((at) => partOf(at) === part);
    const [a, b] = [ours, theirs].map((runs) => meanOf(runs.flatMap((picture) => inPart.map((at) => picture[at]))));
    return Math.abs(b / a - 1);
  });
  const worst = Math.max(...errors);
  return { pass: worst <= tolerance, detail: `means within ${(100 * worst).toFixed(1)}%` };
}
