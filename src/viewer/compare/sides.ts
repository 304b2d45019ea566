import { InputError } from '../../errors.ts';
import { type RenderSettings, settingsSchema } from '../../scene/schema/settings.ts';
import { parseWith } from '../../scene/validate.ts';

/** How one of the two pictures is drawn. Its settings win over the scene's. */
export interface Side {
  readonly name: string;
  readonly device: 'gpu' | 'cpu';
  readonly settings: RenderSettings;
}

export type Sides = readonly [Side, Side];

export const GPU_AGAINST_CPU: Sides = [sideOf('gpu', {}), sideOf('cpu', {})];

const SIZING = ['size', 'resize', 'pixelScale'];

const PAIRS: Record<string, RenderSettings>[] = [
  { Gouraud: { shading: 'gouraud' }, Phong: { shading: 'phong' } },
  { Flat: { shading: 'flat' }, Phong: { shading: 'phong' } },
  { Raster: { method: 'raster' }, Trace: { method: 'trace' } },
  { Raster: { method: 'raster' }, Path: { method: 'path' } },
  { Radiosity: { method: 'radiosity' }, Path: { method: 'path' } },
  { '1 sample': { samples: 1 }, '16 samples': { samples: 16 } },
  { Noisy: { method: 'path', samples: 8, denoise: false }, Denoised: { method: 'path', samples: 8, denoise: true } },
];

export function presets(hasGpu: boolean): Sides[] {
  const device = hasGpu ? 'gpu' : 'cpu';
  const pairs = PAIRS.map((pair): Sides => {
    const [a, b] = Object.entries(pair).map(([name, settings]): Side => ({ name, device, settings }));
    return [a, b];
  });
  return hasGpu ? [GPU_AGAINST_CPU, ...pairs] : pairs;
}

/** A pair that came from a link or from storage. It is named for what it draws, whatever it calls itself. */
export function checkSides(given: readonly { device: Side['device']; settings: object }[]): Sides {
  const [a, b] = given.map(({ device, settings }, i) => readSide(device, JSON.stringify(settings), `Side ${'AB'[i]}`));
  const isSame = (one: Side, other: Side): boolean => one.device === other.device && spelling(one) === spelling(other);
  return presets(a.device === 'gpu').find((pair) => isSame(pair[0], a) && isSame(pair[1], b)) ?? [a, b];
}

/** The nearest pair that the twin can draw alone. */
export function withoutGpu(sides: Sides): Sides {
  if (sides.every(({ device }) => device === 'cpu')) return sides;
  return isParity(sides) ? presets(false)[0] : checkSides(sides.map((side) => ({ ...side, device: 'cpu' })));
}

const spelling = ({ settings }: Side): string => JSON.stringify(Object.entries(settings).sort());

/** The same settings on both devices: only then must the pictures agree. */
export function isParity([a, b]: Sides): boolean {
  return a.device !== b.device && spelling(a) === spelling(b);
}

/** From keys of `render` in JSON, with or without the braces. */
export function readSide(device: Side['device'], text: string, at: string): Side {
  let settings: RenderSettings;
  try {
    settings = JSON.parse(text.trim().startsWith('{') ? text : `{${text}}`);
  } catch {
    throw new InputError('must be JSON, as in "method": "path", "samples": 16', { at });
  }
  parseWith(settingsSchema, settings, at);
  const sizing = SIZING.find((key) => key in settings);
  if (sizing) throw new InputError('both sides are drawn at one size', { at: `${at}.${sizing}` });
  return sideOf(device, settings);
}

function sideOf(device: Side['device'], settings: RenderSettings): Side {
  const words = Object.entries(settings).map(([key, value]) => `${key} ${JSON.stringify(value).replaceAll('"', '')}`);
  return { name: [device.toUpperCase(), ...words].join(', '), device, settings };
}
