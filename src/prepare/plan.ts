// What has to be drawn for a frame, on either device.

import type { Frame } from './prepared.ts';

export function drawsSurfaces({ settings: { show, style } }: Frame): boolean {
  return show !== 'color' || style === 'shaded' || style === 'edges';
}

export const drawsStrokes = ({ settings, strokes }: Frame): boolean =>
  settings.show === 'color' && strokes.instances.length > 0;

/** Whether surfaces may hide strokes. */
export const hidesStrokes = (frame: Frame): boolean =>
  drawsStrokes(frame) && frame.instances.length > 0 && frame.settings.style !== 'wireframe';

/**
 * The frame whose film guides the steps that follow the method, if one needs it. For the opaque surface at each
 * pixel's centre it holds the depth, how fast that may change per pixel, the instance plus one, and 1.
 */
export function guideFrame(frame: Frame): Frame | null {
  return hidesStrokes(frame) ? { ...frame, settings: { ...frame.settings, show: 'guide', samples: 1 } } : null;
}
