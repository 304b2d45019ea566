import type { Vec2 } from './geometry/vec3.ts';
import type { Film, Image } from './image/image.ts';
import type { Band } from './prepare/bands.ts';
import type { Guides } from './prepare/denoise.ts';
import type { Frame } from './prepare/prepared.ts';
import type { Reading } from './prepare/probe.ts';
import type { PatchPoints, Volley } from './prepare/transport.ts';

export type { Band };

export interface Control {
  /** Stops the work; the promise rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called with the share of the picture that is done, from 0 to 1. */
  onProgress?: (done: number) => void;
  /** Counts rays and other work, which costs time. */
  stats?: boolean;
}

/** Counts of work done, by name. */
export type Stats = { [name: string]: number | Stats };

export interface Timing {
  /** Building acceleration structures, uploading and compiling. */
  prepare: number;
  /** From submit to completion, without read-back. */
  frame: number;
}

export interface Drawn {
  ms: Timing;
  stats: Stats;
  /** What radiosity found wrong with the scene. */
  warnings?: readonly string[];
  /** Radiosity is still solving, and the next `draw` will show more. */
  unfinished?: boolean;
}

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** What the GPU and its twin both do. One call at a time. */
export interface Backend {
  readonly device: 'gpu' | 'cpu';
  /** The adapter's name, for people. */
  readonly adapter: string;
  /** Settles if the device stops working. */
  readonly lost?: Promise<unknown>;
  /** Draws the frame, and shows it on the canvas if one is given. */
  render(frame: Frame, control: Control, canvas?: Canvas): Promise<Drawn & { image: Image }>;
  /** Draws only these rows, with the bytes that they have in the whole picture. */
  renderRows(frame: Frame, rows: Band, control: Control): Promise<Drawn & { image: Image }>;
  /** How many rows it draws at once. Rows that are cut at multiples of this cost no more than in the whole picture. */
  bandHeight(frame: Frame): number;
  /** Draws the frame on the canvas alone, which is resized to fit. */
  present(frame: Frame, control: Control, canvas: Canvas): Promise<Drawn>;
  /** Draws only what one pixel needs, and tells how it came by its colour. */
  probe(frame: Frame, pixel: Vec2, control: Control): Promise<Reading>;
  /** One pass of radiosity, among the patches of the frame's solution. It gives three numbers for each side. */
  transport(frame: Frame, points: PatchPoints, volley: Volley): Promise<Float64Array>;
  /** The display step alone: exposure, tone map and dither of a finished film, which starts at row `top`. */
  display(film: Film, frame: Frame, top?: number): Promise<Uint8ClampedArray>;
  /** The denoiser alone. The guides are the size of the film. */
  denoise(film: Film, guides: Guides, signal?: AbortSignal): Promise<Film>;
  /** Puts finished bytes on the canvas, which is resized to fit. */
  show(image: Image, canvas: Canvas): void;
  dispose(): void;
}

export function addStats(total: Stats, more: Stats): void {
  for (const [name, value] of Object.entries(more)) {
    total[name] ??= typeof value === 'number' ? 0 : {};
    if (typeof value === 'number') (total[name] as number) += value;
    else addStats(total[name] as Stats, value);
  }
}
