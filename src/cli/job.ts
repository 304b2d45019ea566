import type { Renderer, RendererOptions } from '../renderer.ts';
import type { Scene } from '../scene/scene.ts';
import type { Destination } from './destination.ts';
import type { SceneFlags } from './flags.ts';
import type { Source } from './frames/source.ts';

export interface QueueFlags extends RendererOptions {
  queue: string;
  /** Seconds. */
  lease?: number;
  wait?: number;
}

export interface RenderFlags extends SceneFlags, Partial<QueueFlags> {
  output: string;
  repeat: number;
  stats?: boolean;
  json?: boolean;
  frames?: [first: number, last: number];
  fps?: number;
  turntable?: boolean;
  sheet?: boolean;
  columns?: number;
  resume?: boolean;
}

/** One input file of a `render` command. */
export interface Job {
  readonly scene: Scene;
  /** A digest of each file that the scene was read from. */
  readonly sources: Readonly<Record<string, string>>;
  readonly destination: Destination;
  readonly flags: RenderFlags;
  /** The device starts at the first call, so that bad input is told without waiting for it. */
  renderer(): Promise<Renderer>;
  /** That renderer, or the queue. */
  source(): Promise<Source>;
}

export interface Outcome {
  readonly ms: { readonly prepare: number; readonly frame: number };
  readonly stats: object;
  readonly warnings: readonly string[];
  /** Further keys for `--json`. */
  readonly details?: object;
  /** What to print without `--json`. */
  readonly lines: readonly string[];
}

export const tenths = (ms: number): number => Math.round(10 * ms) / 10;
