// Stills that are drawn some rows at a time, so that neither one machine nor its memory has to take the whole.

import { addStats, type Backend, type Band, type Control, type Drawn } from './backend.ts';
import { InputError } from './errors.ts';
import { checkFinishedSize, finishedSize, isRetouched, renderFinished, renderFinishedRows } from './finish.ts';
import type { ImageFormat } from './formats/encode.ts';
import type { WriteBytes } from './formats/movies/movie.ts';
import { type AddStrip, openStillFile } from './formats/still-file.ts';
import type { Vec2 } from './geometry/vec3.ts';
import { cutRows, type Image, MAX_WHOLE_PIXELS, tooLargeToHold } from './image/image.ts';
import { bandsOf } from './prepare/bands.ts';
import { displayedWith } from './prepare/display.ts';
import { cueColorOf } from './prepare/effects.ts';
import { settingsOf } from './prepare/prepare.ts';
import type { Frame } from './prepare/prepared.ts';
import { type Renderer, type RenderOptions, withFrame } from './renderer.ts';
import type { Scene } from './scene/scene.ts';
import type { Settings } from './scene/schema/settings.ts';

export interface StillOptions extends RenderOptions {
  /** Leaves out the background or backdrop. Mirrors and glass still show the background, and it still gives light. */
  transparent?: boolean;
  /** About how many pixels are held at once. */
  stripPixels?: number;
}

/** With its floats, a strip takes 80 MiB. */
const STRIP_PIXELS = 2 ** 22;
const MAX_WEBP_SIDE = 16383;

function settingsFor(scene: Scene, options: StillOptions): Settings {
  const { signal, onProgress, stats, transparent, stripPixels, ...given } = options;
  const settings = settingsOf(scene.render, given);
  return transparent ? { ...settings, backdrop: undefined } : settings;
}

/** Gives the size of the finished picture. One that cannot be made is refused now, rather than after a long render. */
export function checkStill(scene: Scene, format: ImageFormat, options: StillOptions = {}): Vec2 {
  const settings = settingsFor(scene, options);
  checkFinishedSize(settings);
  const size = finishedSize(settings);
  if (format !== 'png' && size[0] * size[1] > MAX_WHOLE_PIXELS) {
    throw new InputError(`a .${format} file ${tooLargeToHold(size)}; use .png`, { at: 'size' });
  }
  if (format === 'webp' && Math.max(...size) > MAX_WEBP_SIDE) {
    throw new InputError(`a .webp file has at most ${MAX_WEBP_SIDE} pixels a side; use .png`, { at: 'size' });
  }
  return size;
}

/** Whether rows can be drawn apart, each for its share of the work, and joined into the bytes of the whole picture. */
export function canSplit(scene: Scene, options: RenderOptions = {}): boolean {
  const settings = settingsFor(scene, options);
  return !isRetouched(settings) && !(settings.method === 'path' && settings.timeLimit > 0);
}

/** Some rows of the picture that `renderer.render` gives. Unless `canSplit`, that may take drawing all of it. */
export function renderRows(
  renderer: Renderer,
  scene: Scene,
  rows: Band,
  options: RenderOptions = {},
): Promise<Image & Drawn> {
  return withFrame(renderer, scene, options, async (backend, frame, control) => {
    checkFinishedSize(frame.settings);
    checkRows(rows, finishedSize(frame.settings)[1]);
    const { image, ...drawn } = await drawRows(backend, frame, scene, rows, control);
    return { ...image, ...drawn };
  });
}

/** Hands the picture to `add`, strip by strip from the top. No strip is drawn until the one before has been taken. */
export function renderStrips(
  renderer: Renderer,
  scene: Scene,
  add: AddStrip,
  { transparent, stripPixels = STRIP_PIXELS, ...options }: StillOptions = {},
): Promise<Drawn> {
  return withFrame(renderer, scene, options, async (backend, prepared, control) => {
    const frame = transparent ? withNothingBehind(prepared) : prepared;
    checkFinishedSize(frame.settings);
    const [, height] = finishedSize(frame.settings);
    const total: Drawn = { ms: { prepare: 0, frame: 0 }, stats: {} };
    for (const rows of bandsOf(height, stripHeight(backend, frame, stripPixels))) {
      const onProgress = (done: number): void => control.onProgress?.((rows.top + done * rows.height) / height);
      const { image, ms, stats } = await drawRows(backend, frame, scene, rows, { ...control, onProgress });
      total.ms.prepare += ms.prepare;
      total.ms.frame += ms.frame;
      addStats(total.stats, stats);
      await add(image);
      control.signal?.throwIfAborted();
    }
    return total;
  });
}

/** Draws a picture into a file. */
export async function writeStill(
  renderer: Renderer,
  scene: Scene,
  format: ImageFormat,
  write: WriteBytes,
  options: StillOptions = {},
): Promise<Drawn> {
  const add = await openStillFile(format, checkStill(scene, format, options), write);
  return renderStrips(renderer, scene, add, options);
}

async function drawRows(
  backend: Backend,
  frame: Frame,
  { assets }: Scene,
  rows: Band,
  control: Control,
): Promise<Drawn & { image: Image }> {
  if (!isRetouched(frame.settings)) return renderFinishedRows(backend, frame, rows, control);
  const whole = await renderFinished(backend, frame, assets, control);
  return { ...whole, image: cutRows(whole.image, rows.top, rows.height) };
}

/** A whole number of the backend's bands, unless enlarged pixels make even one of them too much to hold. */
function stripHeight(backend: Backend, frame: Frame, pixels: number): number {
  const { settings } = frame;
  const [width, height] = finishedSize(settings);
  if (isRetouched(settings) || width * height <= pixels) return height;
  const rows = Math.ceil(pixels / width / settings.pixelScale);
  const band = backend.bandHeight(frame);
  const step = settings.pixelScale > 1 && band > rows ? 1 : band;
  return settings.pixelScale * step * Math.max(Math.round(rows / step), 1);
}

function withNothingBehind(frame: Frame): Frame {
  const changes = { backdrop: undefined, depthCueColor: cueColorOf(frame) };
  return { ...displayedWith(frame, changes), lighting: { ...frame.lighting, background: null } };
}

function checkRows({ top, height }: Band, all: number): void {
  if (Number.isInteger(top) && Number.isInteger(height) && top >= 0 && height > 0 && top + height <= all) return;
  throw new InputError(`a picture of ${all} rows has no ${height} rows from row ${top}`, { at: 'rows' });
}
