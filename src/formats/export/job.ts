import type { Placed } from '../../prepare/flatten.ts';
import type { Assets } from '../../scene/scene.ts';

/** What a writer is given. */
export interface Job {
  readonly placed: readonly Placed[];
  readonly pictures: Assets['pictures'];
  /** Of the model file, without its extension. */
  readonly name: string;
  warn(message: string): void;
}

/** Contents by file name, the model first. */
export type Files = Record<string, Uint8Array<ArrayBuffer>>;

export interface Exported {
  /** Contents by file name, the model first. `load` opens them as they are. */
  readonly files: Files;
  /** What the format could not hold. */
  readonly warnings: readonly string[];
}
