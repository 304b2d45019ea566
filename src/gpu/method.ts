import type { Band, Control, Stats } from '../backend.ts';
import type { Frame } from '../prepare/prepared.ts';

export interface Drawing extends Control {
  /** The rasteriser is to write display bytes, and no film. See `mayGoStraight`. */
  straight?: boolean;
}

/** A rendering method's passes. When they are called, the scene and the band's `view` are already uploaded. */
export interface GpuMethod {
  /** Builds, uploads and compiles whatever this frame needs and the last did not. */
  prepare(frame: Frame, control: Drawing): Promise<void>;
  /** Adds one band to the `film` buffer, which starts at zero. Progress is within the band. */
  draw(frame: Frame, band: Band, control: Control): Promise<void>;
  /** Reads back how `draw` went. If a list overflowed, it makes room and returns null, and the band is drawn again. */
  finish(control: Control): Promise<Stats | null>;
}

/** A read-back that `draw` starts arrives with the frame, so nothing waits for it. If it fails, `finish` tells. */
export function early<Result>(reading: Promise<Result>): Promise<Result> {
  reading.catch(() => {});
  return reading;
}
