import { cornellScene } from '../cornell.ts';
import { HELMET_EYE, HELMET_FILE, helmetUnderSky, SKY_FILE } from '../helmet.ts';
import { inCorpus } from '../models.ts';
import { judge, type Pictures, type Sitting } from '../noise.ts';
import { threeCornell, threeHelmet } from '../peers/three-pathtracer.ts';
import type { Case, Options } from '../suite.ts';
import { twinrayPath } from '../twinray.ts';

const FULL_SIZE: Sitting = { side: 32, samples: 16 };

/** Time to equal noise. Both sides take the same number of samples, and the ratio is that of time x variance. */
export function path(options: Options): Case<Pictures>[] {
  const skies = inCorpus(SKY_FILE, options);
  const helmets = inCorpus(HELMET_FILE, options).flatMap((file) => skies.map((sky) => helmet(FULL_SIZE, file, sky)));
  return [cornell(options.tiny ? { ...FULL_SIZE, side: 16 } : FULL_SIZE), ...helmets];
}

function cornell(sitting: Sitting): Case<Pictures> {
  return {
    name: 'cornell',
    entrants: [() => twinrayPath(sitting, cornellScene()), () => threeCornell(sitting)],
    // The lamp's rim would outweigh all other noise.
    ...judge({ skipped: 1 / 4, bands: 4, tolerance: 0.05 }),
  };
}

/** It is never tiny: in a smaller picture the two sides' means differ too much to be checked. */
function helmet(sitting: Sitting, file: string, sky: string): Case<Pictures> {
  return {
    name: 'helmet',
    entrants: [
      async () => twinrayPath(sitting, { ...(await helmetUnderSky(file, sky)), camera: HELMET_EYE }),
      async () => threeHelmet(sitting, await helmetUnderSky(file, sky), sky),
    ],
    ...judge({ skipped: 0, bands: 2, tolerance: 0.15 }),
    warmUps: 1,
    mostRounds: 3,
  };
}
