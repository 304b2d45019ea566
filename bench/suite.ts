import type { Case } from '../src/viewer/check/race/case.ts';

export type { Case, Check, Entrant } from '../src/viewer/check/race/case.ts';

export interface Options {
  /** Small pictures and meshes, to try the benchmark itself. */
  readonly tiny: boolean;
  /** Tells the reader of something that was left out. */
  note(text: string): void;
}

export type Suite = (options: Options) => Case<unknown>[];
