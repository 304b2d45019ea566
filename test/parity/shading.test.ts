import { describe, expect, test } from 'vitest';
import { DEVICES, pixelAt, renderOn } from '../support/devices.ts';
import { flatScene, mesh, reds, square } from '../support/flat-scenes.ts';

const { PI, cos, hypot } = Math;
const WHITE = { model: 'lambert', color: 1 };
const SUN = { type: 'directional', direction: [0, 0, -1], intensity: PI };

describe.each(DEVICES)('shading on the %s', (device) => {
  /** The radiance at the origin, seen from +z. */
  const seen = async (object, keys) => (await renderOn(device, flatScene(1, [object], keys))).linear[0];
  const lit = (light) => seen(square(4, { material: WHITE }), { lights: [light] });

  test('a directional light follows the cosine law, and does not light the far side', async () => {
    expect(await lit(SUN)).toBeCloseTo(1, 4);
    expect(await lit({ ...SUN, direction: [4, 0, -3] })).toBeCloseTo(0.6, 4);
    expect(await lit({ ...SUN, direction: [0, 0, 1] })).toBe(0);
  });

  test('a point light is divided by its falloff', async () => {
    const light = { type: 'point', position: [0, 3, 4], intensity: 10 * PI };
    expect(await lit(light)).toBeCloseTo(8 / 25, 4);
    expect(await lit({ ...light, falloff: [1, 2, 3] })).toBeCloseTo(8 / 86, 4);
  });

  test('a spot light is full inside its inner cone, dark outside its outer, and fades between', async () => {
    const light = { type: 'spot', position: [0, 3, 4], direction: [0, 0, -1], intensity: 25 * PI };
    expect(await lit({ ...light, innerAngle: 40, angle: 60 })).toBeCloseTo(0.8, 4);
    expect(await lit({ ...light, angle: 30 })).toBe(0);
    expect(await lit({ ...light, angle: 60 })).toBeCloseTo(0.8 * 0.6 ** 2, 4);
  });

  test('ambient light adds ambient times colour', async () => {
    const grey = square(4, { material: { ...WHITE, color: 0.5 } });
    expect(await seen(grey, { ambient: 0.2, lights: [SUN] })).toBeCloseTo(0.6, 4);
  });

  test('a mirrored object is lit as the plain one is', async () => {
    expect(await seen(square(4, { material: WHITE, scale: [-1, 1, 1] }), { lights: [SUN] })).toBeCloseTo(1, 4);
  });

  test.each(['phong', 'blinn'])('a %s highlight reflects just `specular` of light along the normal', async (model) => {
    // The eye is close above the plane, so that one row of pixels sees it from 0 to 84 degrees off the normal.
    const camera = { position: [0, 0, 1], target: [0, 0, 0], fov: (360 / PI) * Math.atan(0.005) };
    const object = square(16, { material: { model, color: 0, specular: 0.5, shininess: 10 } });
    const scene = flatScene(1, [object], { camera, lights: [{ ...SUN, intensity: 1 }], render: { size: [2000, 1] } });
    const row = reds((await renderOn(device, scene)).linear).slice(1000);
    const reflected = row.reduce((total, radiance, i) => {
      const [from, middle, to] = [i, i + 0.5, i + 1].map((x) => Math.atan(x / 100));
      return total + radiance * cos(middle) * 2 * PI * (cos(from) - cos(to));
    }, 0);
    expect(reflected).toBeCloseTo(0.5, 2);
  });

  test('Phong shading lights the point, flat the middle of the face, and Gouraud the corners', async () => {
    // The origin has the weights 1/4, 1/4 and 1/2.
    const object = mesh([-4, -3, 0, 4, -3, 0, 0, 3, 0], { material: WHITE });
    const lights = [{ type: 'point', position: [0, 0, 2], intensity: 4 * PI }];
    const at = (x: number, y: number) => 8 / hypot(x, y, 2) ** 3;
    const shaded = (shading) => seen(object, { lights, render: { shading } });
    expect(await shaded('phong')).toBeCloseTo(1, 4);
    expect(await shaded('flat')).toBeCloseTo(at(0, -1), 4);
    expect(await shaded('gouraud')).toBeCloseTo((at(4, 3) + at(0, 3)) / 2, 4);
  });

  test('halfway across the screen from depth 1 to depth 3, u is a quarter and the depth 1.5', async () => {
    const object = mesh([-1, -1, -1, 3, 0, -3, -1, 1, -1], { uvs: [0, 0, 1, 0.5, 0, 1] });
    const scene = flatScene(1, [object], { camera: { position: [0, 0, 0], target: [0, 0, -1] } });
    const shown = async (show) => {
      const image = await renderOn(device, scene, { show });
      return pixelAt(image, image.linear, 0, 0).slice(0, 3);
    };
    const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 3));
    expect(await shown('uv')).toEqual(near(0.25, 0.5, 0));
    expect(await shown('depth')).toEqual(near(1.5, 1.5, 1.5));
    expect(await shown('normal')).toEqual(near(1 / hypot(1, 2), 0, 2 / hypot(1, 2)));
  });
});
