import { describe, expect, test } from 'vitest';
import { DEVICES, pixelAt, renderOn } from '../support/devices.ts';
import { flatScene, mesh, reds, square, sum, unlit } from '../support/flat-scenes.ts';
import { RENDERERS } from '../support/pictures.ts';

const line = (from, to, keys = {}) => mesh([...from, ...to], { lines: [0, 1], ...keys });
const column = (image, x) => reds(image.linear).filter((_, i) => i % image.width === x);

describe.each(DEVICES)('lines on the %s', (device) => {
  const draw = (objects, render = {}) => renderOn(device, flatScene(32, objects, { render }));

  test.each([
    [[-10.5, -3.5, 0], [12.5, 4.5, 0], 24],
    [[2.5, 14.5, 0], [-4.5, -5.5, 0], 21],
    [[-9.5, -9.5, 0], [0.5, 0.5, 0], 11],
    [[-1000, 0.5, 0], [1000, 0.5, 0], 32],
  ])("from %j to %j have Bresenham's %d pixels", async (from, to, pixels) => {
    expect(sum(reds((await draw([line(from, to)])).linear))).toBe(pixels);
  });

  test('under the box filter light as much as their area', async () => {
    const image = await draw([line([-9, -4.2, 0], [3, 0.8, 0])], { lineFilter: 'box', lineWidth: 2 });
    expect(sum(reds(image.linear))).toBeCloseTo(2 * (13 + 2), 1);
  });

  test.each([
    [0.5, [0.1101, 0.7799, 0.1101, 0]],
    [0, [0, 0.5, 0.5, 0]],
  ])("at height %d under Gupta and Sproull's cone have the known profile", async (y, profile) => {
    const image = await draw([line([-20, y, 0], [20, y, 0])], { lineFilter: 'gupta-sproull' });
    expect(column(image, 16).slice(14, 18)).toEqual(profile.map((value) => expect.closeTo(value, 3)));
  });

  test('are clipped at the eye, and coloured in perspective', async () => {
    const camera = { position: [0, 0, 0], target: [0, 0, -1], fov: 90 };
    const render = { size: [33, 33], samples: 1 };
    const ramp = line([-0.5, 0, -1], [1.5, 0, -3], { colors: [0, 0, 0, 1, 1, 1] });
    const image = await renderOn(device, { camera, lights: [], objects: [ramp], render });
    expect(pixelAt(image, image.linear, 16, 16)[0]).toBeCloseTo(0.25, 3);
    const rail = await renderOn(device, { camera, lights: [], objects: [line([0, -1, 9], [0, -1, -4])], render });
    expect(column(rail, 16)).toEqual(Array.from({ length: 33 }, (_, y) => Number(y >= 20)));
  });

  test('a cube has 12 creases, of which 9 show', async () => {
    const length = async (style) => {
      const cube = { shape: 'box', size: [30, 30, 30] };
      const camera = { projection: 'orthographic', height: 64, position: [50, 50, 50], target: [0, 0, 0] };
      const render = { size: [256, 256], style, edgeAngle: 1, edgeColor: 1 };
      const image = await renderOn(device, { camera, lights: [], objects: [cube], render });
      return sum(reds(image.linear)) / (4 * 30 * Math.sqrt(2 / 3));
    };
    expect(await length('wireframe')).toBeCloseTo(12, 0);
    expect(await length('hidden-line')).toBeCloseTo(9, 0);
  });
});

describe.each(RENDERERS)('on the %s by %s', (device, method) => {
  test('a surface hides the strokes behind it, and not those on it', async () => {
    const across = (y, z) => line([-16, y, z], [16, y, z]);
    const objects = [square(8, { material: unlit(0) }), across(4.5, -1), across(0.5, 0), across(-3.5, 1)];
    const image = await renderOn(device, flatScene(32, objects, { render: { method } }));
    const row = (y) => sum(reds(image.linear).slice(32 * y, 32 * y + 32));
    expect([row(11), row(15), row(19)]).toEqual([16, 32, 32]);
  });

  test('the nearest of a cloud of points takes its one pixel', async () => {
    const cloud = mesh([0.5, 0.5, 1, 0.5, 0.5, 3, 0.5, 0.5, 2], {
      points: [0, 1, 2],
      colors: [0, 0, 1, 1, 0, 0, 0, 1, 0],
    });
    const image = await renderOn(device, flatScene(8, [cloud], { render: { method, samples: 4 } }));
    expect(pixelAt(image, image.linear, 4, 3)).toEqual([1, 0, 0, 1]);
    expect(sum(reds(image.linear))).toBe(1);
  });
});
