import type { Band } from '../../backend.ts';
import { backgroundOf, hottestOf, showsPanorama, topLevelsOf } from '../../prepare/display.ts';
import { type Palette, paletteOf } from '../../prepare/palette.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { type Thresholds, thresholdsOf } from '../../prepare/thresholds.ts';
import type { Gpu } from '../gpu.ts';
import type { Features } from '../shaders.ts';

/** Where the band goes: read back with its film, or to a canvas, which wants premultiplied alpha. */
export type Destination = 'image' | 'canvas';

/** A copy to a texture needs rows that are a multiple of 256 bytes. */
export const strideOf = (width: number): number => Math.ceil(width / 64) * 64;

/** Compiles the display pass. The function returned turns a band of `film` into `bytes`. */
export async function prepareDisplay(gpu: Gpu, frame: Frame, destination: Destination): Promise<(band: Band) => void> {
  const { show, toneMap, exposure, size } = frame.settings;
  const thresholds = thresholdsOf(frame.settings);
  const palette = paletteOf(frame.settings);
  const features: Features = {
    [`SHOW_${show.toUpperCase()}`]: true,
    [`TONE_${toneMap.toUpperCase()}`]: true,
    PANORAMA: showsPanorama(frame),
    MARKS_RANGE: frame.settings.marksRange,
    DITHER: thresholds !== null,
    PALETTE: palette !== null,
    KEEP_FILM: destination === 'image',
    PREMULTIPLY: destination === 'canvas',
  };
  const kernel = await gpu.kernels.get('display/display', features);
  const background = backgroundOf(frame);
  const fields = {
    backgroundTop: background ? [...background.top, 1] : undefined,
    backgroundBottom: background ? [...background.bottom, 1] : undefined,
    gain: 2 ** exposure,
    topLevel: topLevelsOf(frame.settings),
    hottest: hottestOf(frame.settings),
    stride: strideOf(size[0]),
  };
  gpu.resources.uniform('display', gpu.kernels.struct('display/display', 'Display').pack([fields]));
  if (thresholds) uploadThresholds(gpu, thresholds);
  if (palette) uploadPalette(gpu, palette);

  return ({ height }) => {
    gpu.resources.reserve('bytes', 4 * fields.stride * height);
    gpu.submit((commands) => commands.dispatchPixels(kernel, size[0], height));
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
