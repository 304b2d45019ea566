import type { Case } from '../src/viewer/check/race/case.ts';

export type { Case, Check, Entrant } from '../src/viewer/check/race/case.ts';

export interface Options {
  /** Small pictures and meshes, to try the benchmark itself. */
  readonly tiny: boolean;
  /** Tells the reader of something that was left out. */
  note(text: string): void;
}

export interface BenchCase<Output> extends Case<Output> {
  /** It takes a minute or more, and runs only if `--only` chooses it. */
  readonly long?: boolean;
}

export type Suite = (options: Options) => BenchCase<unknown>[];
