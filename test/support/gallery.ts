import { expect } from 'vitest';
import { load } from '../../src/load.ts';
import { compareScene } from './devices.ts';

export const GALLERY = 'scenes/formulas';

export async function expectDevicesToAgree(file: string) {
  const scene = await load(`${GALLERY}/${file}`);
  expect(await compareScene(scene, { method: 'trace', size: [96, 72], samples: 1 })).toMatchObject({ pass: true });
}
