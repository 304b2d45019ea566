import { expect, test } from 'vitest';
import { load } from '../../src/load.ts';
import { inCorpus } from '../support/corpus.ts';
import { renderOn } from '../support/devices.ts';
import { distinct, reds, sum } from '../support/flat-scenes.ts';

const SIDE = 48;

test('the Cornell box is within 3% of the path tracer on each surface', async () => {
  const box = await load(inCorpus('cornell/CornellBox-Original.obj'));
  const scene = { ...box, camera: { position: [0, 1, 3.4], target: [0, 1, 0], fov: 44 } };
  const draw = async (settings) => (await renderOn('gpu', scene, { size: [SIDE, SIDE], ...settings })).linear;
  const [ids, normals] = [reds(await draw({ show: 'id' })), await draw({ show: 'normal' })];
  const solved = await draw({ method: 'radiosity', samples: 16 });
  const traced = await draw({ method: 'path', samples: 256, bounces: 64 });

  // A surface is one face of one object. A pixel on its outline holds some of the next.
  const surfaces = ids.map((id, pixel) => id && `${id} ${normals.slice(4 * pixel, 4 * pixel + 3).map(Math.round)}`);
  const around = [-SIDE - 1, -SIDE, -SIDE + 1, -1, 1, SIDE - 1, SIDE, SIDE + 1];
  const inner = surfaces.map((name, pixel) => around.every((step) => surfaces[pixel + step] === name) && name);
  const names = distinct(inner.filter(Boolean));
  expect(names.length).toBeGreaterThanOrEqual(7);
  for (const name of names) {
    const lightIn = (image) => sum(inner.map((at, i) => (at === name ? sum([...image.slice(4 * i, 4 * i + 3)]) : 0)));
    expect.soft(Math.abs(lightIn(solved) / lightIn(traced) - 1), name).toBeLessThan(0.03);
  }
}, 600_000);
