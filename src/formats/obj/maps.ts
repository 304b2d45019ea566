import type { Texture } from '../../scene/schema/textures.ts';

/** A statement such as `map_Kd -s 2 2 1 wood.png`. */
export interface MapStatement {
  readonly path: string;
  readonly lookup: Omit<Texture, 'texture'>;
  /** From `-bm`. */
  readonly strength?: number;
}

const NUMBER = String.raw`\s+[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?`;
const WITH_NUMBERS = `(o|s|t|mm|bm|boost|texres)((?:${NUMBER}){1,3})`;
const WITH_WORD = String.raw`(blendu|blendv|cc|clamp|imfchan|type|colorspace)\s+(\S+)`;
const OPTION = new RegExp(String.raw`(?<!\S)-(?:${WITH_NUMBERS}|${WITH_WORD})(?!\S)`, 'gi');
const ABSOLUTE = /^([\\/]|[a-z]+:)/i;
const CHANNELS = new Map<string | undefined, Texture['channel']>([
  ['r', 'r'],
  ['g', 'g'],
  ['b', 'b'],
  ['m', 'a'],
]);

/** Options may stand before or after the path, which is whatever else there is. */
export function parseMap(text: string, folder: string): MapStatement | undefined {
  const options = new Map<string, string>();
  for (const [, numeric, values, named, word] of text.matchAll(OPTION)) {
    options.set((numeric ?? named).toLowerCase(), (values ?? word).trim().toLowerCase());
  }
  const path = text.replace(OPTION, '').replaceAll('"', '').trim();
  if (!path) return undefined;

  const numbers = (name: string): number[] =>
    (options.get(name)?.replaceAll(',', '.').split(/\s+/) ?? []).map(Number).filter(Number.isFinite);
  const [scaleU = 1, scaleV = 1] = numbers('s');
  const [offsetU = 0, offsetV = 0] = numbers('o');
  const channel = CHANNELS.get(options.get('imfchan'));
  return {
    path: ABSOLUTE.test(path) ? path : folder + path,
    strength: numbers('bm')[0],
    lookup: {
      // The file's v runs up from the bottom of the picture, and ours down from its top.
      ...((options.has('s') || options.has('o')) && {
        scale: [scaleU, scaleV],
        offset: [offsetU, 1 - scaleV - offsetV],
      }),
      ...(options.get('clamp') === 'on' && { wrap: 'clamp' }),
      ...(channel && { channel }),
    },
  };
}
