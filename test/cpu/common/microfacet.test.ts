import { expect, test } from 'vitest';
import { fresnel } from '../../../src/cpu/common/brdf.ts';
import { beckmann, conductorFresnel, gaussian, ggx, grooveVisibility } from '../../../src/cpu/common/microfacet.ts';

const { PI, cos, sin } = Math;

test.each([beckmann, gaussian, ggx].flatMap((facets) => [0.2, 0.5].map((slope) => [facets.name, slope, facets])))(
  '%s facets of slope %d cover the surface once',
  (_, slope, facets) => {
    const step = PI / 2 / 4000;
    let area = 0;
    for (let tilt = step / 2; tilt < PI / 2; tilt += step)
      area += facets(cos(tilt), slope) * cos(tilt) * 2 * PI * sin(tilt) * step;
    expect(area).toBeCloseTo(1, 3);
  },
);

test('grooves lit along the normal and seen from 80 degrees show 0.347296 of their facets', () => {
  const [cosEye, cosHalf] = [cos((80 * PI) / 180), cos((40 * PI) / 180)];
  expect(grooveVisibility(1, cosEye, cosHalf, cosHalf) * 4 * cosEye).toBeCloseTo(0.347296, 6);
});

test("a conductor that absorbs nothing has a dielectric's reflectance", () => {
  expect(conductorFresnel(cos(PI / 3), 1.5, 0)).toBeCloseTo(0.089187, 6);
  expect(conductorFresnel(0.1, 1.5, 0)).toBeCloseTo(fresnel(0.1, 1 / 1.5), 9);
});
