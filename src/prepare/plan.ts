// What has to be drawn for a frame, on either device.

import { type Band, roundedOut } from './bands.ts';
import { defocusOf } from './effects.ts';
import { adapts, filterReach, noiseOf } from './exposure.ts';
import type { Frame } from './prepared.ts';
import { AT_CENTRES } from './samples.ts';

/** An instance has a bit for each, in this order. */
export const SELECTIONS = ['outline', 'highlight'] as const;

/** Radiosity is shown by one of these. The `tiles` view is drawn by one of its own. */
export type Method = Exclude<Frame['settings']['method'], 'radiosity'> | 'tiles';

/** The views of raw values need only the first hit. */
export function methodOf({ settings: { method, show } }: Frame): Method {
  if (show === 'tiles') return 'tiles';
  if (method === 'radiosity') return 'raster';
  return method === 'path' && show !== 'color' ? 'trace' : method;
}

export const needsSolving = ({ settings: { method, show } }: Frame): boolean =>
  method === 'radiosity' && (show === 'color' || show === 'patches' || show === 'unshot');

export function drawsSurfaces({ settings: { show, style } }: Frame): boolean {
  return show !== 'color' || style === 'shaded' || style === 'edges';
}

export const drawsStrokes = ({ settings, strokes }: Frame): boolean =>
  settings.show === 'color' && strokes.instances.length > 0;

/** Whether surfaces may hide strokes. */
export const hidesStrokes = (frame: Frame): boolean =>
  drawsStrokes(frame) && frame.instances.length > 0 && frame.settings.style !== 'wireframe';

export const isSelecting = ({ settings }: Frame, selection: (typeof SELECTIONS)[number]): boolean =>
  settings.show === 'color' && settings[selection].length > 0;

/**
 * The frame whose film guides the steps that follow the method, if one needs it. For the opaque surface at each
 * pixel's centre it holds the depth, how fast that may change per pixel, the instance plus one, and 1.
 */
export function guideFrame(frame: Frame): Frame | null {
  const needed = hidesStrokes(frame) || defocusOf(frame) || SELECTIONS.some((name) => isSelecting(frame, name));
  if (!needed) return null;
  const run = { first: 0, count: 1, selective: false };
  return { ...frame, settings: { ...frame.settings, ...AT_CENTRES, show: 'guide' }, run, moments: undefined };
}

export const allRows = ({ settings }: Frame): Band => ({ top: 0, height: settings.size[1] });

/**
 * The rows to draw so that these come out as in the whole picture. Under a noise budget each round lets a pixel sway
 * its neighbours, up to the edge of its band, so bands are drawn whole.
 */
export function rowsToDraw({ settings }: Frame, rows: Band, bandHeight: number, step = 1): Band {
  return roundedOut(rows, noiseOf(settings) > 0 ? bandHeight : step, settings.size[1]);
}

/** How many rows above and below a band its steps read. */
export function apronOf(frame: Frame): number {
  const { settings } = frame;
  const sampled = filterReach(settings) + Number(adapts(settings));
  const blurred = (defocusOf(frame)?.widest ?? -1) + 1;
  return Math.max(sampled + blurred, isSelecting(frame, 'outline') ? settings.outlineWidth : 0);
}
