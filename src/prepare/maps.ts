// A material's textures, as the fewest readings of pictures.

import { sinCos } from '../geometry/transform.ts';
import type { Assets } from '../scene/scene.ts';
import type { FullTexture } from '../scene/schema/textures.ts';
import { sameJson } from './memo.ts';
import { MAP_TARGETS, type MapTarget, type PreparedMap, type PreparedTexture } from './prepared.ts';
import { hasAlpha, pictureNamed, prepareTexture } from './textures.ts';

const COLOR_TARGETS: readonly MapTarget[] = ['color', 'emission', 'specular', 'mirror'];
const ALPHA = 3;

/** A map of opacity comes first. New textures are added to `textures`, with their indices. */
export function prepareMaps(
  uses: Partial<Record<MapTarget, FullTexture>>,
  pictures: Assets['pictures'],
  textures: Map<PreparedTexture, number>,
  at: string,
): PreparedMap[] {
  const maps: PreparedMap[] = [];
  for (const target of MAP_TARGETS) {
    const use = uses[target];
    const picture = use && pictureNamed(pictures, use.texture, `${at}.${target}`);
    if (!use || !picture) continue;
    const channel = use.channel ? 'rgba'.indexOf(use.channel) : target === 'opacity' && hasAlpha(picture) ? ALPHA : 0;
    if (target === 'opacity' && channel === ALPHA && !hasAlpha(picture)) continue;
    // Alpha is linear in either space, so it can share the colour's reading.
    const isColor = COLOR_TARGETS.includes(target) || channel === ALPHA;
    const prepared = prepareTexture(picture, use.colorSpace ?? (isColor ? 'srgb' : 'linear'));
    const texture = textures.get(prepared) ?? textures.size;
    textures.set(prepared, texture);

    const reading = readingOf(use, texture);
    const same = maps.findIndex((map) => sameJson({ ...map, channels: {} }, reading));
    const index = same < 0 ? maps.length : same;
    maps[index] = { ...reading, channels: { ...maps[index]?.channels, [target]: channel } };
  }
  return maps.sort((a, b) => Number('opacity' in b.channels) - Number('opacity' in a.channels));
}

function readingOf({ uvSet, scale, rotation, offset, wrap, filter }: FullTexture, texture: number): PreparedMap {
  const [sin, cos] = sinCos(rotation);
  return {
    texture,
    uvSet,
    transform: [cos * scale[0], -sin * scale[0], sin * scale[1], cos * scale[1], ...offset],
    wraps: typeof wrap === 'string' ? [wrap, wrap] : wrap,
    filter,
    channels: {},
  };
}
