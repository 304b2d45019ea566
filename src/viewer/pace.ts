import { clamp, type Vec2 } from '../geometry/vec3.ts';

export interface Quality {
  readonly size: Vec2;
  readonly samples: number;
}

const FRAME_BUDGET_MS = 40;
const FIRST_GUESS = 100_000;
/** A coarser picture would be of no use, however fast. */
const FEWEST_PIXELS = 200 * 150;
/** Scales come in steps, so that buffers are not resized on every frame. */
const STEPS_PER_OCTAVE = 3;

const workOf = ({ size, samples }: Quality): number => size[0] * size[1] * samples;

/** Learns how many samples a device draws in one fluid frame. */
export class Pace {
  private affordable = FIRST_GUESS;

  /** The best quality that keeps up with a drag; `full` itself, if that does. */
  draft(full: Quality): Quality {
    if (workOf(full) <= this.affordable) return full;
    const [width, height] = full.size;
    const octaves = Math.log2(this.affordable / (width * height)) / 2;
    const scale = Math.min(1, 2 ** (Math.round(octaves * STEPS_PER_OCTAVE) / STEPS_PER_OCTAVE));
    if (scale === 1 && full.samples === 1) return full;
    return { size: [Math.ceil(width * scale), Math.ceil(height * scale)], samples: 1 };
  }

  record(quality: Quality, ms: number): void {
    const estimate = (workOf(quality) * FRAME_BUDGET_MS) / Math.max(ms, 1);
    // The geometric mean damps the effect of one odd frame.
    this.affordable = clamp(Math.sqrt(this.affordable * estimate), FEWEST_PIXELS, Number.MAX_SAFE_INTEGER);
  }
}
