import { expect, test } from 'vitest';
import { lobesOf } from '../../../src/cpu/common/brdf.ts';
import { Bsdf } from '../../../src/cpu/path/bsdf.ts';
import { SourceSampler } from '../../../src/cpu/path/sources.ts';
import { Preparer } from '../../../src/prepare/prepare.ts';
import { sourcesOf } from '../../../src/prepare/sources.ts';
import { directionScore } from '../../support/chi-square.ts';
import { seededRandom } from '../../support/flat-scenes.ts';
import { sky, withPictures } from '../../support/pictures.ts';

const random = seededRandom(5);
const many = (draw) => Array.from({ length: 20000 }, () => draw(random(), [random(), random()]));
const frameOf = (scene) => new Preparer().prepare(scene, { method: 'path' });

test.each([
  { model: 'lambert' },
  { model: 'phong', specular: 0.5, shininess: 8 },
  { model: 'blinn', specular: 0.5, shininess: 12 },
  { model: 'pbr', roughness: 0.6, metallic: 0.5 },
  { model: 'cook-torrance', roughness: 0.7, metal: 'gold' },
])('%j scatters with the density that it reports', (keys) => {
  const frame = frameOf({ objects: [{ shape: 'box', material: keys }] });
  const [material] = frame.materials;
  const bsdf = new Bsdf({
    material,
    lobes: lobesOf(material, 0.6),
    normal: [0, 0, 1],
    faceNormal: [0, 0, 1],
    toEye: [0.8, 0, 0.6],
  });
  const directions = many((choice, u) => bsdf.scatter(frame, choice, u)).map(({ direction, density }) =>
    density > 0 ? direction : null,
  );
  expect(directionScore(directions, (direction) => bsdf.reflectance(direction).density)).toBeLessThan(4);
});

test('the sky is drawn with the density that it reports', () => {
  const pictures = { sky: sky((x, y, z) => 0.1 + 9 * Math.max(0.6 * x + 0.8 * y, 0) ** 8 + z * z) };
  const frame = frameOf({ environment: { texture: 'sky', rotation: 40 }, ...withPictures(pictures) });
  const sampler = new SourceSampler(frame, sourcesOf(frame));
  const directions = many((choice, u) => sampler.drawSource([0, 0, 0], choice, u).toLight);
  expect(directionScore(directions, (direction) => sampler.skyDensity(direction))).toBeLessThan(4);
});

test.each([
  { shape: 'sphere', scale: [1, 2, 0.5], rotate: [10, 20, 30] },
  { shape: 'box', size: [1, 3, 0.5], rotate: [10, 20, 30] },
])("a stretched lamp's densities add up to the whole sphere around a point in it: %j", (shape) => {
  const frame = frameOf({ camera: { position: [0, 0, 3] }, objects: [{ ...shape, material: { emission: 1 } }] });
  const sampler = new SourceSampler(frame, sourcesOf(frame));
  const angles = many((choice, u) => 1 / sampler.drawSource([0.05, 0.1, 0], choice, u).density);
  expect(angles.reduce((a, b) => a + b) / angles.length / (4 * Math.PI)).toBeCloseTo(1, 1);
});
