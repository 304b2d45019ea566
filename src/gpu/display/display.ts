import type { Band } from '../../backend.ts';
import { backgroundOf, hottestOf, showsPanorama, topLevelsOf } from '../../prepare/display.ts';
import { roundsOf } from '../../prepare/exposure.ts';
import { type Palette, paletteOf } from '../../prepare/palette.ts';
import { drawsStrokes, guideFrame, methodOf } from '../../prepare/plan.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS } from '../../prepare/samples.ts';
import { type Thresholds, thresholdsOf } from '../../prepare/thresholds.ts';
import { featuresOf } from '../features.ts';
import type { Gpu } from '../gpu.ts';
import type { Features } from '../shaders.ts';

/**
 * Where the band goes: read back with its film, or to a canvas, which wants premultiplied alpha. What goes `straight` to
 * a canvas has no film: the display pass writes only the background, and the rasteriser then draws over it.
 */
export type Destination = 'image' | 'canvas' | 'straight';

/** The pixels that one invocation takes on a software adapter. A palette's search loops too long for that. */
const SOFTWARE_RUN = 32;

/** A copy to a texture needs rows that are a multiple of 256 bytes. */
export const strideOf = (width: number): number => Math.ceil(width / 64) * 64;

/** Whether each pixel is final once it is shaded, and the background is the same along a row. */
export function mayGoStraight(frame: Frame): boolean {
  const { settings, run } = frame;
  const { DITHER, PALETTE, SHOW_COLOR } = displayFeatures(frame, 'straight');
  const shadedOnce =
    methodOf(frame) === 'raster' && run.count <= SAMPLES_PER_PASS && !roundsOf(frame) && !featuresOf(frame).VEILED;
  const reworked = settings.style !== 'shaded' || drawsStrokes(frame) || guideFrame(frame) !== null;
  return SHOW_COLOR === true && shadedOnce && !reworked && !frame.panorama && !DITHER && !PALETTE;
}

/** The conditions of display/encode.wgsl. */
export function displayFeatures(frame: Frame, destination: Destination): Features {
  const { settings } = frame;
  return {
    [`SHOW_${settings.show.toUpperCase()}`]: true,
    [`TONE_${settings.toneMap.toUpperCase()}`]: true,
    PANORAMA: showsPanorama(frame),
    MARKS_RANGE: settings.marksRange,
    DITHER: thresholdsOf(settings) !== null,
    PALETTE: paletteOf(settings) !== null,
    PREMULTIPLY: destination !== 'image',
  };
}

/** Compiles the display pass. The function returned fills a band of `bytes`. */
export async function prepareDisplay(gpu: Gpu, frame: Frame, destination: Destination): Promise<(band: Band) => void> {
  const { exposure, size } = frame.settings;
  const thresholds = thresholdsOf(frame.settings);
  const palette = paletteOf(frame.settings);
  const { software } = gpu.options;
  const isBackdrop = destination === 'straight';
  const run = software && !palette ? SOFTWARE_RUN : isBackdrop ? 4 : 1;
  const kernel = await gpu.kernels.get(isBackdrop ? 'display/backdrop' : 'display/display', {
    ...displayFeatures(frame, destination),
    KEEP_FILM: destination === 'image',
    SOFTWARE: software,
    RUN: run,
  });
  const background = backgroundOf(frame);
  const fields = {
    backgroundTop: background ? [...background.top, 1] : undefined,
    backgroundBottom: background ? [...background.bottom, 1] : undefined,
    gain: 2 ** exposure,
    topLevel: topLevelsOf(frame.settings),
    hottest: hottestOf(frame.settings),
    stride: strideOf(size[0]),
  };
  gpu.resources.uniform('display', gpu.kernels.struct('display/encode', 'Display').pack([fields]));
  if (thresholds) uploadThresholds(gpu, thresholds);
  if (palette) uploadPalette(gpu, palette);

  return ({ height }) => {
    gpu.resources.reserve('bytes', 4 * fields.stride * height);
    gpu.submit((commands) => commands.dispatchPixels(kernel, size[0] / run, height, { fours: 'bytes' }));
  };
}

function uploadThresholds({ resources }: Gpu, { side, values }: Thresholds): void {
  resources.reserve('thresholds', 4 + values.byteLength);
  resources.write('thresholds', 0, Uint32Array.of(side));
  resources.write('thresholds', 4, values);
}

function uploadPalette({ resources, kernels }: Gpu, { swatches, blends }: Palette): void {
  const pack = (name: string, items: readonly object[]) =>
    kernels.struct('display/palette', name).pack(items.map((item) => ({ ...item })));
  resources.uniform('palette', pack('Palette', [{ swatchCount: swatches.length, blendCount: blends.length }]));
  resources.upload('swatches', pack('Swatch', swatches));
  resources.upload('blends', pack('Blend', blends));
}
