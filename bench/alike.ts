import type { Check } from './suite.ts';

/** In levels of 255. */
export interface Likeness {
  /** A pixel differs if a channel is off by more than this. */
  readonly levels: number;
  /** The most of the covered pixels that may differ. */
  readonly share: number;
  /** The most that a channel may be off on average. */
  readonly mean: number;
}

/** For RGBA bytes on black that cannot match pixel for pixel. */
export function alikeColors(limits: Likeness): (ours: Uint8Array, theirs: Uint8Array) => Check {
  return (ours, theirs) => {
    let [covered, differing, sum] = [0, 0, 0];
    for (let at = 0; at < ours.length; at += 4) {
      const channels = [at, at + 1, at + 2];
      if (channels.every((i) => ours[i] === 0 && theirs[i] === 0)) continue;
      const errors = channels.map((i) => Math.abs(ours[i] - theirs[i]));
      covered++;
      differing += Number(Math.max(...errors) > limits.levels);
      sum += errors[0] + errors[1] + errors[2];
    }
    const [share, mean] = [differing / covered, sum / (3 * covered)];
    const shares = `${((400 * covered) / ours.length).toFixed(0)}% covered, ${(100 * share).toFixed(2)}% of it differs`;
    return { pass: share <= limits.share && mean <= limits.mean, detail: `${shares}, mean error ${mean.toFixed(2)}` };
  };
}
