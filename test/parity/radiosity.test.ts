import { describe, expect, test, vi } from 'vitest';
import { dot, ONE } from '../../src/geometry/vec3.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { deltaFormFactors, formFactorsOf } from '../../src/radiosity/hemicube.ts';
import { PatchMesh } from '../../src/radiosity/patch-mesh.ts';
import { Side } from '../../src/radiosity/sides.ts';
import { rendererOn } from '../../src/renderer.ts';
import { compareScene, DEVICES, renderOn, sharedCpu, sharedGpu } from '../support/devices.ts';
import { distinct, reds, sum } from '../support/flat-scenes.ts';
import { contourFactor, SOLVERS } from '../support/radiosity.ts';
import { colouredRoom, glowingRoom, matte, meanOf } from '../support/rooms.ts';

const SMALL = { method: 'radiosity', size: [16, 16], samples: 1, patches: 16, patchRays: 256, hemicube: 16 };

test("a hemicube's weights sum to 1", () => {
  const { top, side } = deltaFormFactors(100);
  expect(sum([...top])).toBeCloseTo(0.554141, 6);
  expect(sum([...side])).toBeCloseTo(0.111478, 6);
  expect(sum([...top]) + 4 * sum([...side])).toBeCloseTo(1, 3);
});

describe.each(DEVICES)('on the %s', (device) => {
  /** The inside of a box, and for each of its walls, the sides that lie on it. */
  async function insideBox(size, settings) {
    const scene = { ...glowingRoom(0.5), objects: [{ ...glowingRoom(0.5).objects[0], size }] };
    const mesh = new PatchMesh(new Preparer().prepare(scene, { ...SMALL, ...settings }));
    const sides = mesh.patches.map((patch) => new Side(patch, 1));
    const wall = (outward) => sides.filter(({ patch }) => dot(patch.normal, outward) > 0.9);
    return { backend: device === 'gpu' ? await sharedGpu() : sharedCpu(), ...mesh.tables, sides, wall };
  }

  test.each(SOLVERS)('a closed room shows E / (1 - ρ) by %s', async (solver) => {
    const image = await renderOn(device, glowingRoom(0.5), { ...SMALL, solver });
    expect(Math.abs(meanOf(image) / 2 - 1)).toBeLessThan(0.01);
    expect(image.stats.residual).toBeLessThanOrEqual(0.005);
    expect(image.warnings).toEqual([]);
  });

  test('a hemicube gives the form factors of the contour formula', async () => {
    const { backend, frame, sides, wall } = await insideBox([1, 1, 1], { patches: 100, hemicube: 128 });
    const lookout = { position: [0, -0.5, 0].map((x, axis) => x - frame.origin[axis]), faceNormal: [0, -1, 0] };
    const factors = await formFactorsOf(backend, frame, new Side({ ...sides[0].patch, lookout }, 1), 2);
    const factorTo = (some) => sum(some.map(({ index }) => factors.get(index) ?? 0));
    expect(factorTo(wall([0, 1, 0]))).toBeCloseTo(0.239456, 3);
    expect(factorTo(wall([1, 0, 0]))).toBeCloseTo(0.190136, 3);
    expect(factorTo(sides)).toBeCloseTo(1, 3);
    for (const side of sides.filter(({ patch }) => patch.normal[1] > -0.9)) {
      const corners = side.patch.elements[0].vertices.map(({ position }) => position);
      expect(factorTo([side])).toBeCloseTo(contourFactor(lookout.position, [0, 1, 0], corners), 3);
    }
  });

  test('area times form factor is the same both ways, by rays and by hemicubes', async () => {
    const { backend, frame, points, wall } = await insideBox([2, 1, 1], { patches: 200, hemicube: 24 });
    const [floor, end] = [wall([0, -1, 0]), wall([1, 0, 0])];
    const byRays = async (from, to) => {
      const count = 1024;
      const shots = from.map(({ index, area }) => ({ side: index, first: 0, count, weight: ONE.map(() => area) }));
      const landed = await backend.transport(frame, points, { pass: 'shoot', arrival: null, shots });
      return sum(to.map(({ index }) => landed[3 * index])) / count;
    };
    const byHemicubes = async (from, to) => {
      let total = 0;
      for (const side of from) {
        const factors = await formFactorsOf(backend, frame, side, 3);
        total += side.area * sum(to.map(({ index }) => factors.get(index) ?? 0));
      }
      return total;
    };
    for (const exchange of [byRays, byHemicubes]) {
      const [there, back] = [await exchange(floor, end), await exchange(end, floor)];
      expect(Math.abs(there / back - 1), exchange.name).toBeLessThan(0.03);
    }
  });
});

test('compare passes', async () => {
  const settings = { ...SMALL, size: [48, 48], patches: 100 };
  expect(await compareScene(colouredRoom(), settings)).toMatchObject({ pass: true });
});

describe('the solver, on the cpu', () => {
  const draw = (scene, render = {}) => renderOn('cpu', scene, { ...SMALL, ...render });

  test('solves again for a new material, and not for a new camera or picture', async () => {
    const [renderer, room] = [rendererOn(sharedCpu()), glowingRoom(0.5)];
    await renderer.render(room, SMALL);
    const transport = vi.spyOn(sharedCpu(), 'transport');
    for (const position of [
      [0.5, 0, 0],
      [3000, 2000, 1000],
    ]) {
      await renderer.render({ ...room, camera: { position } }, { ...SMALL, size: [8, 12], exposure: 1 });
    }
    expect(meanOf(await renderer.render(room, SMALL))).toBeCloseTo(2, 1);
    expect(transport).not.toHaveBeenCalled();
    expect(meanOf(await renderer.render(glowingRoom(0.2), SMALL))).toBeCloseTo(1.25, 1);
    transport.mockRestore();
  });

  test('draw shows the light so far, and ends at the picture that render gives', async () => {
    const shown: Uint8ClampedArray[] = [];
    const context = {
      createImageData: (width, height) => ({ data: new Uint8ClampedArray(4 * width * height) }),
      putImageData: ({ data }) => shown.push(data),
    };
    const renderer = rendererOn(sharedCpu()).attach({ getContext: () => context });
    const [room, settings] = [glowingRoom(0.5), { ...SMALL, exposure: -2 }];
    // Every volley seems to take a second, so each call makes one step.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
    const drawn = [await renderer.draw(room, settings)];
    while (drawn.at(-1).unfinished) drawn.push(await renderer.draw(room, settings));
    clock.mockRestore();

    const residuals = drawn.map(({ stats }) => stats.residual);
    expect(distinct(residuals).length).toBeGreaterThan(4);
    expect(residuals).toEqual(residuals.toSorted((a, b) => b - a));
    expect(shown.at(-1)).toEqual((await draw(room, settings)).rgba);
    // The ambient estimate makes the first bounce look like all of them.
    const early = shown[residuals.findIndex((residual) => residual < 1)];
    expect(sum(reds(early)) / sum(reds(shown.at(-1)))).toBeCloseTo(1, 1);
  });

  test.each(['shooting', 'gauss-seidel'])('%s warns of no light, and of a reflectance of 1', async (solver) => {
    const dark = await draw({ studio: false, objects: [{ shape: 'box' }] }, { solver });
    expect(dark.warnings).toEqual([expect.stringContaining('no light')]);
    expect(dark.stats.steps).toBeLessThanOrEqual(1);

    const white = await draw(glowingRoom(1), { solver, patchRays: 16 });
    expect(white.warnings).toEqual([expect.stringContaining('reflectance of 1')]);
    expect(white.stats.steps).toBeLessThan(150);
    expect(meanOf(white) / 21).toBeCloseTo(1, 1);
  });

  test.each([
    ['a highlight', { color: 0.3, specular: 0.6, mirror: 0.85 }],
    ['constant weights', { color: 0.6, specular: 0, mirror: 0.9, transmission: 0.5, fresnel: false }],
  ])('a room of mirrors with %s makes no light of its own', async (_, material) => {
    const lamp = { shape: 'plane', size: [0.3, 0.3], material: matte(0, { emission: 1 }) };
    const room = { ...glowingRoom(0), objects: [{ shape: 'box', material }, lamp] };
    const { warnings, stats } = await draw(room, { patchRays: 16, size: [2, 2] });
    expect(warnings).toEqual([]);
    expect(stats.residual).toBeLessThanOrEqual(0.005);
  });

  test.each(SOLVERS)('%s draws an empty scene', async (solver) => {
    const image = await draw({ background: 0.25 }, { solver });
    expect(image).toMatchObject({ warnings: [], stats: { patches: 0 } });
    expect(distinct(reds(image.linear))).toEqual([0.25]);
  });

  test('refines until it has about the patches that were asked for', async () => {
    const { stats } = await draw(colouredRoom(), { patches: 44, patchRays: 16, residual: 1 });
    expect(Math.abs(stats.patches - 44)).toBeLessThan(3);
  });

  test('the views show the patches, and where light is unshot', async () => {
    const settings = { method: 'raster', size: [48, 48], patches: 60, patchRays: 16, residual: 1 };
    const patches = await draw(colouredRoom(), { ...settings, show: 'patches' });
    expect(distinct(reds(patches.linear)).length).toBeGreaterThan(patches.stats.patches / 2);

    // Before the first bounce, the floor has light to pass on, and the ceiling has none.
    const unshot = reds((await draw(colouredRoom(), { ...settings, show: 'unshot' })).linear);
    expect(unshot[48 * 3 + 12]).toBe(0);
    expect(unshot[48 * 44 + 30]).toBeGreaterThan(0.2);
    expect(Math.max(...unshot)).toBeLessThanOrEqual(1);
  });
});
