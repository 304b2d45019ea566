import type { Band } from '../../backend.ts';
import { backgroundOf, HOTTEST_COST, showsPanorama } from '../../prepare/display.ts';
import type { Frame } from '../../prepare/prepared.ts';
import type { Gpu } from '../gpu.ts';
import type { Features } from '../shaders.ts';

/** Where the band goes: read back with its film, or to a canvas, which wants premultiplied alpha. */
export type Destination = 'image' | 'canvas';

/** A copy to a texture needs rows that are a multiple of 256 bytes. */
export const strideOf = (width: number): number => Math.ceil(width / 64) * 64;

/** Compiles the display pass. The function returned turns a band of `film` into `bytes`. */
export async function prepareDisplay(gpu: Gpu, frame: Frame, destination: Destination): Promise<(band: Band) => void> {
  const { show, toneMap, dither, exposure, bits, method, size } = frame.settings;
  const features: Features = {
    [`SHOW_${show.toUpperCase()}`]: true,
    [`TONE_${toneMap.toUpperCase()}`]: true,
    PANORAMA: showsPanorama(frame),
    MARKS_RANGE: frame.settings.marksRange,
    DITHER: dither !== 'none',
    KEEP_FILM: destination === 'image',
    PREMULTIPLY: destination === 'canvas',
  };
  const kernel = await gpu.kernels.get('display/display', features);
  const background = backgroundOf(frame);
  const fields = {
    backgroundTop: background ? [...background.top, 1] : undefined,
    backgroundBottom: background ? [...background.bottom, 1] : undefined,
    gain: 2 ** exposure,
    topLevel: 2 ** bits - 1,
    hottest: HOTTEST_COST[method],
    stride: strideOf(size[0]),
  };
  gpu.resources.uniform('display', gpu.kernels.struct('display/display', 'Display').pack([fields]));

  return ({ height }) => {
    gpu.resources.reserve('bytes', 4 * fields.stride * height);
    gpu.submit((commands) => commands.dispatchPixels(kernel, size[0], height));
  };
}
