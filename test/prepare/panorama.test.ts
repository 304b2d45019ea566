import { expect, test } from 'vitest';
import { preparePanorama } from '../../src/prepare/panorama.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { renderOn } from '../support/devices.ts';
import { flatScene } from '../support/flat-scenes.ts';
import { grey, painted, withPictures } from '../support/pictures.ts';

const stripes = () => painted(16, 8, (x) => grey(60 + 190 * (x % 2)));
const complete = stripes();
preparePanorama(complete, 0);

const ballUnder = (picture, material, render) =>
  flatScene(8, [{ shape: 'sphere', radius: 4, material }], {
    ...withPictures({ picture }),
    environment: { texture: 'picture' },
    render,
  });

// Copy i is for the roughness ((i + 1) / 5)^1.5: 0.09, 0.25, 0.46, 0.72 and 1.
test.each([
  [{ model: 'lambert' }, {}, 2],
  [{ metallic: 1, roughness: 0.73 }, {}, 2],
  [{ metallic: 1, roughness: 0.71 }, {}, 3],
  [{ model: 'phong', specular: 0.5, shininess: 50 }, {}, 4],
  [{ metallic: 1, roughness: 0.5 }, { method: 'trace', samples: 16 }, 5],
  [{ model: 'blinn', specular: 0.5, shininess: { solid: 'checks' } }, {}, 5],
])('%j with %j needs %d blurred copies, and looks as it does with all', async (material, render, copies) => {
  const scene = ballUnder(stripes(), material, render);
  const { levels } = new Preparer().prepare(scene).panorama.blurred;
  expect(levels.filter((level) => level.some(Boolean)).length).toBe(copies);
  const whole = await renderOn('cpu', ballUnder(complete, material, render));
  expect((await renderOn('cpu', scene)).linear).toEqual(whole.linear);
});

test('a material that is made smoother gets the copies that it lacked', () => {
  const picture = stripes();
  const [rough, smooth] = [1, 0].map((roughness) => preparePanorama(picture, roughness).blurred);
  expect(smooth).not.toBe(rough);
  expect(smooth.levels[0].every((word, i) => word === preparePanorama(complete, 0).blurred.levels[0][i])).toBe(true);
  expect(preparePanorama(picture, 1).blurred).toBe(smooth);
});
