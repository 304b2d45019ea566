import type { Texture } from '../../scene/schema/textures.ts';

/** A statement such as `map_Kd -s 2 2 1 wood.png`. */
export interface MapStatement {
  readonly path: string;
  readonly lookup: Omit<Texture, 'texture'>;
  /** From `-bm`. */
  readonly strength?: number;
}

const NUMBER = String.raw`\s+[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?`;
/** Each takes no more than its share, since a path may start with a number. */
const OPTIONS = [
  `[ost](?:${NUMBER}){1,3}`,
  `mm(?:${NUMBER}){1,2}`,
  String.raw`(?:bm|boost|texres|blend[uv]|cc|clamp|imfchan|type|colorspace)\s+\S+`,
];
const OPTION = new RegExp(String.raw`(?<!\S)-(${OPTIONS.join('|')})(?!\S)`, 'gi');
const ABSOLUTE = /^([\\/]|[a-z]+:)/i;
const CHANNELS = new Map<string | undefined, Texture['channel']>([
  ['r', 'r'],
  ['g', 'g'],
  ['b', 'b'],
  ['m', 'a'],
]);

/** Options may stand before or after the path, which is whatever else there is. */
export function parseMap(text: string, folder: string): MapStatement | undefined {
  const options = new Map<string, string[]>();
  for (const [, option] of text.matchAll(OPTION)) {
    const [name, ...values] = option.toLowerCase().replaceAll(',', '.').split(/\s+/);
    options.set(name, values);
  }
  const path = text.replace(OPTION, '').replaceAll('"', '').trim();
  if (!path) return undefined;

  const numbers = (name: string): number[] => (options.get(name) ?? []).map(Number).filter(Number.isFinite);
  const [scaleU = 1, scaleV = 1] = numbers('s');
  const [offsetU = 0, offsetV = 0] = numbers('o');
  const channel = CHANNELS.get(options.get('imfchan')?.[0]);
  return {
    path: ABSOLUTE.test(path) ? path : folder + path,
    strength: numbers('bm')[0],
    lookup: {
      // The file's v runs up from the bottom of the picture, and ours down from its top.
      ...((options.has('s') || options.has('o')) && {
        scale: [scaleU, scaleV],
        offset: [offsetU, 1 - scaleV - offsetV],
      }),
      ...(options.get('clamp')?.[0] === 'on' && { wrap: 'clamp' }),
      ...(channel && { channel }),
    },
  };
}
