import type { Stats } from '../../../backend.ts';

/** One job that twinray and its peers all do. */
export interface Case<Output> {
  readonly name: string;
  /** Twinray comes first. Each is started only if the case is run. */
  readonly entrants: readonly (() => Promise<Entrant<Output>>)[];
  /** For a slow case: the most timed rounds, and the untimed ones before them. */
  readonly mostRounds?: number;
  readonly warmUps?: number;
  /** Whether a peer did the same job as twinray. */
  check(ours: Output, theirs: Output): Check;
  /** For noisy pictures. Times are weighed by it, which makes the ratio that of the times to equal noise. */
  variance?(output: Output): number;
}

export interface Entrant<Output> {
  readonly name: string;
  /** The timed work, to completion. The step's number places the camera. */
  run(step: number): Promise<unknown>;
  /** What the last run made. */
  output(): Promise<Output>;
  /** Milliseconds by pass, for one more run. */
  profile?(step: number): Promise<Stats>;
  /** Work that is the same on any machine, for one more run. */
  count?(step: number): Promise<Stats>;
  dispose?(): void;
}

export interface Check {
  readonly pass: boolean;
  readonly detail: string;
}
