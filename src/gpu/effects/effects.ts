// The host side of the passes in shaders/effects/. Each gives the step that runs it on a band, if the frame has it.

import type { Band } from '../../backend.ts';
import { showsPanorama } from '../../prepare/display.ts';
import { defocusOf, HIGHLIGHT_BITS } from '../../prepare/effects.ts';
import { isSelecting } from '../../prepare/plan.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { toLinear } from '../../scene/color.ts';
import { strideOf } from '../display/display.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { filmBytes } from '../runner.ts';

type Step = (band: Band) => void;

function overPixels(gpu: Gpu, { settings }: Frame, ...kernels: Kernel[]): Step {
  return ({ height }) =>
    gpu.submit((commands) => {
      for (const kernel of kernels) commands.dispatchPixels(kernel, settings.size[0], height);
    });
}

export async function prepareDefocus(gpu: Gpu, frame: Frame): Promise<Step | null> {
  const defocus = defocusOf(frame);
  if (!defocus) return null;
  const { kernels, resources } = gpu;
  const circles = await kernels.get('effects/circles', { PANORAMA: showsPanorama(frame) });
  const step = overPixels(gpu, frame, circles, await kernels.get('effects/defocus'));
  const lens = { ...defocus, focus: frame.camera.focus, tapCount: defocus.taps.length };
  resources.uniform('lens', kernels.struct('effects/circles', 'Lens').pack([lens]));
  return (band) => {
    resources.reserve('sharp', filmBytes(frame, band));
    resources.reserve('circles', filmBytes(frame, band) / 4);
    step(band);
  };
}

export async function prepareOutline(gpu: Gpu, frame: Frame): Promise<Step | null> {
  if (!frame.selections || !isSelecting(frame, 'outline')) return null;
  const outline = { color: toLinear(frame.settings.outlineColor), width: frame.settings.outlineWidth };
  gpu.resources.upload('selections', frame.selections);
  gpu.resources.uniform('outline', gpu.kernels.struct('effects/outline', 'Outline').pack([outline]));
  return overPixels(gpu, frame, await gpu.kernels.get('effects/outline'));
}

export async function prepareHighlight(gpu: Gpu, frame: Frame): Promise<Step | null> {
  if (!frame.selections || !isSelecting(frame, 'highlight')) return null;
  gpu.resources.upload('selections', frame.selections);
  gpu.resources.uniform('bytesStride', Uint32Array.of(strideOf(frame.settings.size[0])));
  return overPixels(gpu, frame, await gpu.kernels.get('effects/highlight', { HIGHLIGHT_BITS }));
}
