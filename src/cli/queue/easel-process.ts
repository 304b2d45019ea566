// The other side of `easel.ts`. It keeps the renderer and the last few scenes, and with them what was prepared.

import { DeviceError, InputError } from '../../errors.ts';
import { createRenderer, type Renderer } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import { settingsSchema } from '../../scene/schema/settings.ts';
import { parseWith } from '../../scene/validate.ts';
import { packPixels } from '../frames/pixels.ts';
import { drawPiece } from '../frames/source.ts';
import { loadChanged } from '../open.ts';
import { ENDING_SIGNALS } from '../output.ts';
import type { Calls, Reply, Request } from './easel.ts';
import { filesIn } from './parcel.ts';
import type { Task } from './protocol.ts';
import { Recent } from './recent.ts';

const KEPT_SCENES = 3;

const scenes = new Recent<Scene>(KEPT_SCENES);
const renderers = new Map<Task['device'], Renderer>();
let stop = new AbortController();

const reply = (message: Reply): void => void process.send?.(message);

async function rendererFor(device: Task['device']): Promise<Renderer> {
  const renderer = renderers.get(device) ?? (await createRenderer({ device }));
  renderers.set(device, renderer).set(renderer.device, renderer);
  return renderer;
}

const calls: Calls = {
  start: async (device) => (await rendererFor(device)).adapter,
  has: async (scene) => scenes.get(scene) !== undefined,
  async load(scene, manifest, contents) {
    scenes.set(scene, await loadChanged(filesIn(manifest, contents), manifest.input, manifest.set));
  },
  async draw({ scene: digest, device, plane, piece }) {
    const scene = scenes.get(digest);
    if (!scene) throw new DeviceError('its drawing process started again');
    parseWith(settingsSchema, piece.settings, 'settings');
    const renderer = await rendererFor(device);
    const control = { signal: stop.signal, onProgress: (progress: number) => reply({ progress }) };
    const image = await drawPiece(renderer, scene, piece, control);
    const { ms, stats, warnings } = image;
    const pixels = await packPixels(image, plane);
    return { device: renderer.device, adapter: renderer.adapter, ms, stats, warnings, pixels };
  },
};

process.on('message', async (request: Request) => {
  if (request === 'stop') return stop.abort();
  stop = new AbortController();
  try {
    reply({ value: await Reflect.apply(calls[request.name], calls, request.args) });
  } catch (error) {
    const isInput = error instanceof InputError;
    if (!isInput && !stop.signal.aborted) {
      // The device may be lost, so the next attempt gets a new one.
      for (const renderer of new Set(renderers.values())) renderer.dispose();
      renderers.clear();
    }
    reply({ fault: (error as Error).message, isInput });
  }
});

// The worker decides when this process ends. If the worker dies, so does this.
for (const signal of ENDING_SIGNALS) process.on(signal, () => {});
const end = (): void => void process.kill(process.pid, 'SIGKILL');
process.on('disconnect', end).on('error', end);
