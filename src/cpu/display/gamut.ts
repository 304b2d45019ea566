// What error diffusion may choose from. It is serial, so it has no shader.

import { dot, map, sub, type Vec3 } from '../../geometry/vec3.ts';
import type { Gamut } from '../../image/diffuse.ts';
import { srgbToLinear } from '../../image/srgb.ts';
import { topLevelsOf } from '../../prepare/display.ts';
import { type Palette, paletteOf, placeOf } from '../../prepare/palette.ts';
import type { Settings } from '../../scene/schema/settings.ts';
import { saturate } from '../common/math.ts';
import { quantise } from './dither.ts';
import { nearestMix } from './palette.ts';

export function gamutOf(settings: Settings): Gamut {
  const palette = paletteOf(settings);
  return palette ? paletteGamut(palette) : levelGamut(topLevelsOf(settings));
}

function levelGamut(top: Vec3): Gamut {
  return {
    aim: (color) => color,
    nearest(place) {
      const encoded = map([0, 1, 2], (channel) => quantise(saturate(place[channel]), top[channel], 0.5) / top[channel]);
      return { encoded, place: map(encoded, srgbToLinear) };
    },
  };
}

function paletteGamut(palette: Palette): Gamut {
  return {
    aim(color) {
      const { corners, weights } = nearestMix(palette, color);
      return placeOf(palette, corners, weights);
    },
    nearest(place) {
      let [nearest, least] = [palette.swatches[0], Infinity];
      for (const swatch of palette.swatches) {
        const offset = sub(swatch.place, place);
        if (dot(offset, offset) < least) [nearest, least] = [swatch, dot(offset, offset)];
      }
      return nearest;
    },
  };
}
