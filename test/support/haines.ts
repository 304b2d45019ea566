import { expect } from 'vitest';
import { load } from '../../src/load.ts';
import { inCorpus } from './corpus.ts';
import { renderOn } from './devices.ts';

/** From Eric Haines' Standard Procedural Databases 3.14. His teapot is of size 12. */
export const HAINES_COUNTS = {
  balls: { eyeHits: 263169, reflection: 175095, refraction: 0, shadow: 954368 },
  gears: { eyeHits: 245086, reflection: 304643, refraction: 207564, shadow: 2246955 },
  mount: { eyeHits: 173125, reflection: 354769, refraction: 354769, shadow: 412922 },
  rings: { eyeHits: 263169, reflection: 315236, refraction: 0, shadow: 1085002 },
  'teapot-s12': { eyeHits: 161120, reflection: 225248, refraction: 0, shadow: 407656 },
  tetra: { eyeHits: 49788, reflection: 0, refraction: 0, shadow: 46112 },
  tree: { eyeHits: 169836, reflection: 0, refraction: 0, shadow: 1097419 },
};

export async function expectHainesCounts(name: keyof typeof HAINES_COUNTS, device: 'gpu' | 'cpu') {
  const scene = await load(inCorpus(`nff/${name}.nff`));
  const { stats } = await renderOn(device, scene, { method: 'trace', sampler: 'corners', bounces: 4, stats: true });
  const rays = stats.rays as Record<string, number>;
  for (const [kind, count] of Object.entries(HAINES_COUNTS[name])) {
    // A plain tracer in double precision falls 3.7% short of this one figure too.
    const tolerance = name === 'gears' && kind === 'refraction' ? 0.05 : 0.01;
    expect(Math.abs(rays[kind] - count), kind).toBeLessThanOrEqual(tolerance * count);
  }
}
