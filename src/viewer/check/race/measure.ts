import type { Stats } from '../../../backend.ts';
import type { Case, Check, Entrant } from './case.ts';

export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

export interface PeerResult {
  readonly name: string;
  readonly ms: Spread;
  /** Twinray's time over the peer's, round by round. */
  readonly ratio: Spread;
  /** Twinray's variance over the peer's, if the pictures are noisy. `ratio` includes it. */
  readonly varianceRatio?: number;
  readonly check: Check;
}

export interface Result {
  readonly name: string;
  readonly rounds: number;
  readonly ms: Spread;
  readonly peers: PeerResult[];
  readonly passMs?: Stats;
  readonly counts?: Stats;
}

/** What twinray is asked for after the timed rounds. */
export interface Extras {
  readonly profile?: boolean;
  readonly counts?: boolean;
}

/** The first run compiles and uploads; the second lets buffers that grow settle. */
export const WARM_UPS = 2;

export async function measure<Output>(job: Case<Output>, asked: number, extras: Extras = {}): Promise<Result> {
  const rounds = Math.min(asked, job.mostRounds ?? asked);
  const entrants: Entrant<Output>[] = [];
  try {
    for (const start of job.entrants) entrants.push(await start());
    const [ourTimes, ...peerTimes] = await timeInTurn(entrants, job.warmUps ?? WARM_UPS, rounds);
    const [twinray, ...others] = entrants;
    const ours = await twinray.output();
    const peers: PeerResult[] = [];
    for (const [i, peer] of others.entries()) {
      const theirs = await peer.output();
      const varianceRatio = job.variance && job.variance(ours) / job.variance(theirs);
      peers.push({
        name: peer.name,
        ms: spreadOf(peerTimes[i]),
        ratio: spreadOf(ourTimes.map((ms, round) => ((varianceRatio ?? 1) * ms) / peerTimes[i][round])),
        varianceRatio,
        check: job.check(ours, theirs),
      });
    }
    const passMs = extras.profile ? await twinray.profile?.(rounds) : undefined;
    const counts = extras.counts ? await twinray.count?.(rounds) : undefined;
    return { name: job.name, rounds, ms: spreadOf(ourTimes), peers, passMs, counts };
  } finally {
    for (const entrant of entrants) entrant.dispose?.();
  }
}

/** Each round starts with another entrant, so that none always follows the same one. */
async function timeInTurn(entrants: Entrant<unknown>[], warmUps: number, rounds: number): Promise<number[][]> {
  const times = entrants.map((): number[] => []);
  for (let step = 0; step < warmUps + rounds; step++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const index = (step + turn) % entrants.length;
      const start = performance.now();
      await entrants[index].run(step);
      if (step >= warmUps) times[index].push(performance.now() - start);
    }
  }
  return times;
}

function spreadOf(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const last = sorted.length - 1;
  return { median: (sorted[last >> 1] + sorted[(last + 1) >> 1]) / 2, min: sorted[0], max: sorted[last] };
}
