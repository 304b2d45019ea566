// The Cornell box that both path tracers draw, and how their pictures are judged.

import { BoxGeometry, type BufferGeometry, PlaneGeometry } from 'three';
import type { Vec3 } from '../src/geometry/vec3.ts';
import type { Check } from './suite.ts';

export interface Sitting {
  /** Of the square picture; a multiple of 16. */
  readonly side: number;
  readonly samples: number;
}

/** The RGBA floats of every run, each from other random numbers. Rows run from the top. */
export type Pictures = readonly Float32Array[];

export const EYE = { position: [0, 1, 3.8], target: [0, 1, 0], fov: 38 } as const;
export const LAMP = { size: [0.5, 0.4], position: [0, 1.99, 0], radiance: 20 } as const;
/** Of indirect light: a path meets one surface more. */
export const BOUNCES = 5;

const WHITE: Vec3 = [0.725, 0.71, 0.68];
const RED: Vec3 = [0.63, 0.065, 0.05];
const GREEN: Vec3 = [0.14, 0.45, 0.091];
const QUARTER_TURN = Math.PI / 2;

const MAX_RELATIVE_MEAN = 0.05;

export function cornellSurfaces(): { geometry: BufferGeometry; color: Vec3 }[] {
  const wall = (): BufferGeometry => new PlaneGeometry(2, 2);
  return [
    { geometry: wall().rotateX(-QUARTER_TURN), color: WHITE },
    { geometry: wall().rotateX(QUARTER_TURN).translate(0, 2, 0), color: WHITE },
    { geometry: wall().translate(0, 1, -1), color: WHITE },
    { geometry: wall().rotateY(QUARTER_TURN).translate(-1, 1, 0), color: RED },
    { geometry: wall().rotateY(-QUARTER_TURN).translate(1, 1, 0), color: GREEN },
    { geometry: new BoxGeometry(0.6, 1.2, 0.6).rotateY(0.3).translate(-0.33, 0.6, -0.3), color: WHITE },
    { geometry: new BoxGeometry(0.6, 0.6, 0.6).rotateY(-0.3).translate(0.33, 0.3, 0.35), color: WHITE },
  ];
}

/** Where the judged colour channels are. The top quarter is left out: the lamp's rim would outweigh all other noise. */
function judgedChannels({ length }: Float32Array): number[] {
  return Array.from({ length }, (_, at) => at).filter((at) => at >= length / 4 && at % 4 < 3);
}

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A channel's variance from run to run, on average. */
export function varianceOf(pictures: Pictures): number {
  const variances = judgedChannels(pictures[0]).map((at) => {
    const values = pictures.map((picture) => picture[at]);
    const mean = meanOf(values);
    return (meanOf(values.map((value) => (value - mean) ** 2)) * values.length) / (values.length - 1);
  });
  return meanOf(variances);
}

/** Compares each colour's mean in six parts of the picture. */
export function sameInTheMean(ours: Pictures, theirs: Pictures): Check {
  const side = Math.sqrt(ours[0].length / 4);
  const partOf = (at: number): string => {
    const [x, y] = [(at >> 2) % side, (at >> 2) / side];
    return [Math.floor((2 * x) / side), Math.floor((4 * y) / side), at % 4].join();
  };
  const channels = judgedChannels(ours[0]);
  const errors = [...new Set(channels.map(partOf))].map((part) => {
    const inPart = channels.filter((at) => partOf(at) === part);
    const [a, b] = [ours, theirs].map((runs) => meanOf(runs.flatMap((picture) => inPart.map((at) => picture[at]))));
    return Math.abs(b / a - 1);
  });
  const worst = Math.max(...errors);
  return { pass: worst <= MAX_RELATIVE_MEAN, detail: `means within ${(100 * worst).toFixed(1)}%` };
}
