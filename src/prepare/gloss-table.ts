// How much of even light GGX facets reflect in one bounce, by the angle of view and the roughness.

import { radicalInverse } from './samples.ts';

export const GLOSS_TABLE_SIZE = 32;
/** Below this, a point light's highlight is too narrow for single precision. */
export const SMOOTHEST = 0.045;
const SAMPLES = 128;

/** Where each sample lies around the cap. */
const AROUND = Array.from({ length: SAMPLES }, (_, i) => {
  const turn = Math.PI * (radicalInverse(i) + 0.5 / SAMPLES);
  return { cos: Math.cos(turn), sin: Math.sin(turn) };
});

let table: Uint32Array | undefined;

/**
 * Columns go by the square root of the view's cosine, and rows by roughness. A word has two 16-bit fractions:
 * the reflectance is the low one times that of a facing facet, plus the high one.
 */
export function glossTable(): Uint32Array {
  const last = GLOSS_TABLE_SIZE - 1;
  table ??= new Uint32Array(GLOSS_TABLE_SIZE ** 2).map((_, i) => {
    const cosEye = Math.max(((i % GLOSS_TABLE_SIZE) / last) ** 2, 1e-4);
    return integrate(cosEye, Math.max(Math.floor(i / GLOSS_TABLE_SIZE) / last, SMOOTHEST) ** 2);
  });
  return table;
}

/** Takes facets as the eye sees them, by the spherical caps of Dupuy and Benyoub. */
function integrate(cosEye: number, slope: number): number {
  const sinEye = Math.sqrt(1 - cosEye * cosEye);
  const eyeReach = Math.hypot(slope * sinEye, cosEye);
  let [tinted, white] = [0, 0];
  for (let i = 0; i < SAMPLES; i++) {
    const z = (1 - (i + 0.5) / SAMPLES) * (1 + cosEye / eyeReach);
    const radius = Math.sqrt(Math.max(1 - (z - cosEye / eyeReach) ** 2, 0));
    const x = slope * (radius * AROUND[i].cos + (slope * sinEye) / eyeReach);
    const size = Math.sqrt(x * x + (slope * radius * AROUND[i].sin) ** 2 + z * z);
    const cosFacet = (x * sinEye + z * cosEye) / size;
    const cosLight = (2 * cosFacet * z) / size - cosEye;
    if (cosLight <= 0) continue;
    const lightReach = Math.sqrt(slope * slope * (1 - cosLight * cosLight) + cosLight * cosLight);
    const lit = (cosLight * (cosEye + eyeReach)) / (cosLight * eyeReach + cosEye * lightReach) / SAMPLES;
    const away = Math.max(1 - cosFacet, 0);
    const grazing = away * away * away * away * away;
    tinted += lit * (1 - grazing);
    white += lit * grazing;
  }
  return (Math.round(65535 * tinted) | (Math.round(65535 * white) << 16)) >>> 0;
}
