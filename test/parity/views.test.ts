import { describe, expect, test } from 'vitest';
import { compareScene, DEVICES, pixelAt, renderOn } from '../support/devices.ts';
import { distinct, flatScene, mesh, reds, square, sum, unlit } from '../support/flat-scenes.ts';
import { RENDERERS } from '../support/pictures.ts';

/** The mean place of the light in a picture, in pixels right of and above its centre. */
function centroid({ width, height, linear }) {
  const light = reds(linear);
  const mean = (place) => sum(light.map((value, i) => value * place(i))) / sum(light);
  return [mean((i) => (i % width) + (1 - width) / 2), mean((i) => (height - 1) / 2 - Math.floor(i / width))];
}

describe.each(RENDERERS)('on the %s by %s', (device, method) => {
  const draw = (objects, keys = {}, render = {}) =>
    renderOn(device, flatScene(32, objects, keys), { method, ...render });
  const { camera } = flatScene(32, []);

  test('an oblique view moves what lies behind the target, and a shift moves all', async () => {
    expect(centroid(await draw([square(2, {}, -8)], { camera: { ...camera, oblique: [0.5, 0.25] } }))).toEqual([4, 2]);
    const lens = { position: [0, 0, 16], target: [0, 0, 0], fov: 90, shift: [0.25, -0.125] };
    expect(centroid(await draw([square(2)], { camera: lens }))).toEqual([-8, 4]);
  });

  test('sections cut surfaces and lines', async () => {
    const sections = [
      { point: [3, 0, 0], normal: [1, 0, 0] },
      { normal: [0, 0, 1], point: [0, 0, 5] },
    ];
    const line = mesh([-16, 12.5, 0, 16, 12.5, 0], { lines: [0, 1] });
    const image = await draw([square(8), square(10, {}, 6), line], { sections });
    expect(sum(reds(image.linear))).toBe(11 * 16 + 19);
  });

  test('depth cueing fades in step with depth', async () => {
    const steps = [-10, 0, 10].map((z) => square(4, { translate: [z, 0, z] }));
    const image = await draw(steps, {}, { depthCue: 0.8, depthCueColor: [0, 1, 1] });
    expect([6, 16, 26].map((x) => pixelAt(image, image.linear, x, 16)[0])).toEqual(
      [0.2, 0.6, 1].map((x) => expect.closeTo(x, 4)),
    );
  });

  test("a material's own mask chooses its pixels", async () => {
    const image = await draw([square(16, { material: unlit(1, { mask: ['1000', '0100', '0011', '0000'] }) })]);
    const block = [0, 1, 2, 3].map((y) =>
      reds(image.linear)
        .slice(32 * y, 32 * y + 4)
        .join(''),
    );
    expect(block).toEqual(['1000', '0100', '0011', '0000']);
  });

  test('back faces show red, culled or not', async () => {
    const material = unlit(1, { doubleSided: false });
    const objects = [
      square(4, { material, translate: [-8, 0, 0] }),
      square(4, { material, translate: [8, 0, 0], rotate: [0, 180, 0] }),
    ];
    const image = await draw(objects, {}, { show: 'backfaces' });
    expect([8, 24].map((x) => pixelAt(image, image.linear, x, 16)[0])).toEqual(
      [1, -1].map((x) => expect.closeTo(x, 5)),
    );
    expect(pixelAt(image, image.rgba, 24, 16)).toEqual([255, 38, 51, 255]);
  });
});

describe.each(DEVICES)('on the %s', (device) => {
  const pair = {
    shape: 'group',
    name: 'pair',
    children: [square(5, { material: unlit(0.2) }), square(3, { material: unlit(0) }, 1)],
  };
  const other = square(2, { translate: [10, 0, 0], material: unlit(0) });

  test('the outline of an n by n union has 4n - 4 pixels', async () => {
    const image = await renderOn(device, flatScene(32, [pair, other]), {
      outline: ['pair'],
      outlineWidth: 1,
      outlineColor: 1,
    });
    expect(reds(image.linear).filter((red) => red === 1)).toHaveLength(36);
  });

  test('a highlight flips the bytes of its objects alone', async () => {
    const scene = flatScene(32, [pair, other]);
    const [plain, marked] = [await renderOn(device, scene), await renderOn(device, scene, { highlight: ['pair'] })];
    const flipped = reds(marked.rgba.map((byte, i) => byte ^ plain.rgba[i]));
    expect([distinct(flipped), sum(flipped) / 0x85]).toEqual([[0, 0x85], 100]);
  });

  test('the range view marks what is too bright and too dark', async () => {
    const objects = [3, 0.5, 0].map((color, i) =>
      square(4, { material: unlit(color), translate: [10 * i - 10, 0, 0] }),
    );
    const image = await renderOn(device, flatScene(32, objects), { show: 'range' });
    expect([6, 16, 26].map((x) => pixelAt(image, image.rgba, x, 16).join())).toEqual([
      '255,0,0,255',
      '137,137,137,255',
      '0,89,255,255',
    ]);
  });

  test("depth of field spreads a point over the thin lens's circle, and keeps a flat colour flat", async () => {
    // At depth 8 a unit is 2 pixels, so the circle's radius is 4 · 16 · (1/8 - 1/16) = 4.
    const camera = { position: [0, 0, 8], target: [0, 0, 0], fov: 90, aperture: 4, focus: 16 };
    const speck = square(0.25, { translate: [0.25, 0.25, 0], material: unlit(51) });
    const image = await renderOn(device, flatScene(32, [speck, square(20, { material: unlit(1) })], { camera }));
    const extra = reds(image.linear).map((red) => red - 1);
    expect(sum(extra)).toBeCloseTo(50, 2);
    expect(Math.max(...extra)).toBeCloseTo(50 / (Math.PI * 16), 1);
    expect(Math.abs(extra[0])).toBeLessThan(1e-6);
  });
});

test('all of them together pass compare', async () => {
  const scene = {
    camera: { position: [1, 2, 4], aperture: 0.2, focus: 4, shift: [0.1, 0], oblique: [0.1, 0.1] },
    sections: [{ point: [0, 0.3, 0], normal: [0.3, 1, 0.2] }],
    objects: [
      { name: 'ring', shape: 'torus', segments: 16, rotate: [20, 0, 0] },
      { name: 'box', shape: 'box' },
    ],
  };
  const render = {
    size: [80, 60],
    style: 'edges',
    lineFilter: 'gupta-sproull',
    depthCue: 0.5,
    outline: ['ring'],
    highlight: ['box'],
  };
  expect(await compareScene(scene, render)).toMatchObject({ pass: true });
});

test.each([
  [{ outline: ['bal'] }, 'render.outline: unknown object "bal"; did you mean "ball"?'],
  [{ lineWidth: 40 }, 'lineWidth: must be at least 0.1 and at most 16, not 40'],
  [{ shadowSize: 9000 }, 'shadowSize: must be at least 32 and at most 4096, not 9000'],
])('%j is refused', async (render, message) => {
  await expect(renderOn('cpu', { objects: [{ name: 'ball', shape: 'box' }] }, render)).rejects.toThrow(message);
});
