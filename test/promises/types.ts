// `npm run types` fails here when a promised type, or one of its keys, is gone. Add to this file; never take from it.

import type { Credits } from '../../src/cli/frames/source.ts';
import type * as twinray from '../../src/index.ts';
import type { Probed } from '../../src/probe/probe.ts';

type Control = 'signal' | 'onProgress';

export type Promised = [
  Pick<twinray.Renderer, 'device' | 'adapter' | 'render' | 'attach' | 'draw' | 'dispose'>,
  Pick<twinray.RendererOptions, 'device'>,
  Pick<twinray.RenderOptions, Control | 'stats' | keyof NonNullable<twinray.Scene['render']>>,
  Pick<Awaited<ReturnType<twinray.Renderer['render']>>, keyof twinray.Image | 'ms' | 'stats' | 'warnings'>,
  Pick<Awaited<ReturnType<twinray.Renderer['draw']>>, 'ms' | 'stats' | 'warnings' | 'unfinished'>,
  Pick<twinray.Image, 'width' | 'height' | 'linear' | 'rgba'>,
  Pick<twinray.Comparison, 'pass' | 'differing' | 'maxError' | 'psnr' | 'flip'>,
  Pick<twinray.ExportOptions, Control | 'name' | 'time' | 'method' | 'device'>,
  Pick<twinray.Exported, 'files' | 'warnings'>,
  Pick<NonNullable<twinray.Scene['assets']>, 'warnings'>,
  Pick<twinray.InputError, 'message' | 'reason' | 'place'>,
  Pick<twinray.InputError['place'], 'file' | 'line' | 'column' | 'at'>,
  Pick<twinray.DeviceError, 'message'>,
  // The keys of `--json` that only a GPU or a queue brings.
  Pick<Credits, 'workers'>,
  Pick<Probed['adapters'] | Probed['rows'][number], 'gpu'>,
];
