import { describe, expect, test } from 'vitest';
import { compareScene, DEVICES, pixelAt, renderOn, sharedGpu } from '../support/devices.ts';
import { CONE, heightField, PILLOW, SPHERE, SPIKE, TORUS } from '../support/surfaces.ts';

const { abs, cos, exp, hypot, max, sin, sqrt, tanh } = Math;
const TRACE = { method: 'trace', samples: 1 } as const;
const FROM_ABOVE = { projection: 'orthographic', position: [0, 5, 0], target: [0, 0, 0], up: [0, 0, -1] } as const;
const implicit = (f) => ({ shape: 'implicit', f, bounds: [-1.1, 1.1].map((end) => [end, end, end]), cells: 32 });

const radius = (x, z) => sqrt(x * x + z * z);
const sphere = (x, y, z) => radius(radius(x, z), y) - 1;
const torus = (x, y, z) => radius(radius(x, z) - 0.7, y) - 0.3;
const over = (height) => (x, y, z) => (max(abs(x), abs(z)) <= 1 ? y - height(x, -z) : Number.NaN);

/** Each surface, and a function that is 0 on it and NaN past its border. */
const CASES = [
  ['sphere', SPHERE, sphere],
  ['torus', TORUS, torus],
  ['cone', CONE, (x, y, z) => (radius(x, z) <= 1 ? y - 0.5 + radius(x, z) : Number.NaN)],
  ['implicit sphere', implicit('x^2 + y^2 + z^2 = 1'), sphere],
  ['implicit torus', implicit('(hypot(x, z) - 0.7)^2 + y^2 - 0.09'), torus],
  ['patch', PILLOW, over((u, v) => (9 / 16) * (1 - u * u) * (1 - v * v))],
  ['cliff', heightField('0.4tanh(40(u - 0.3v))'), over((u, v) => 0.4 * tanh(40 * (u - 0.3 * v)))],
  ['spikes', heightField('0.4(sin(7u) sin(7v))^9'), over((u, v) => 0.4 * (sin(7 * u) * sin(7 * v)) ** 9)],
  ['spike', SPIKE, over((u, v) => exp(-((u - 0.44) ** 2 + (v - 0.88) ** 2) / 0.002 ** 2))],
] as const;

/** Each case has a square of CELL pixels. That is odd, so rays run exactly through the poles and along the seams. */
const CELL = 15;
const PITCH = 2.2;
const size = [3 * CELL, 3 * CELL] as const;
const placeOf = (index) => [PITCH * ((index % 3) - 1), 0, PITCH * (Math.floor(index / 3) - 1)];
const grid = (tilt = 0) => ({
  camera: { ...FROM_ABOVE, height: 3 * PITCH },
  objects: CASES.map(([, object], index) => ({ ...object, rotate: [tilt, 0, 0], translate: placeOf(index) })),
});

/** A case's pixels, each with its place in the square, its value, and a name for the report. */
function pixelsOf(image, index) {
  return Array.from({ length: CELL * CELL }, (_, i) => {
    const steps = [i % CELL, Math.floor(i / CELL)];
    const [x, z] = steps.map((step) => PITCH * ((step + 0.5) / CELL - 0.5));
    const value = pixelAt(image, image.linear, CELL * (index % 3) + steps[0], CELL * Math.floor(index / 3) + steps[1]);
    return { x, z, value, name: `${CASES[index][0]} at ${steps}: ${value}` };
  });
}

const gradientOf = (field, point) =>
  [0, 1, 2].map((axis) => {
    const [below, above] = [-1e-6, 1e-6].map((step) => field(...point.with(axis, point[axis] + step)));
    return (above - below) / 2e-6;
  });

/** The first depth, in small steps, at which the sign has changed. */
function firstCrossing(fieldAt) {
  for (let depth = 3.5001, before = Number.NaN; depth < 6.5; depth += 0.004) {
    const value = fieldAt(depth);
    if (before * value < 0) return depth;
    before = value;
  }
  return undefined;
}

describe.each(DEVICES)('on the %s', (device) => {
  test.each([0, 55])('tilted by %d°, every first hit is found, within 1e-4 of the surface', async (tilt) => {
    const image = await renderOn(device, grid(tilt), { ...TRACE, show: 'depth', size });
    const [c, s] = [cos, sin].map((f) => f((tilt * Math.PI) / 180));
    const wrong = CASES.flatMap(([, , field], index) => {
      const pixels = pixelsOf(image, index);
      expect(pixels.filter(({ value }) => value[0] > 0).length).toBeGreaterThan(80);
      return pixels.filter(({ x, z, value: [depth] }) => {
        const pointAt = (along) => [x, c * (5 - along) + s * z, c * z - s * (5 - along)];
        const crossing = firstCrossing((along) => field(...pointAt(along)));
        if (depth === 0) return crossing !== undefined;
        // The gradient is at least 1, but for the cone's tip, where differences cancel.
        const distance = abs(field(...pointAt(depth))) / max(hypot(...gradientOf(field, pointAt(depth))), 1);
        return !(distance < 1e-4) || depth > (crossing ?? Infinity) + 1e-4;
      });
    });
    expect(wrong.map(({ name }) => name)).toEqual([]);
  });

  test.each([0.1, 0.5, 0.9, 0.99])('a thin spike is hit from the side at height %d', async (height) => {
    const [x, , z] = placeOf(8);
    const camera = { position: [x + 2.44, height, z - 0.88], target: [x, height, z - 0.88] };
    const { linear } = await renderOn(device, { ...grid(), camera }, { ...TRACE, show: 'depth', size: [1, 1] });
    expect(linear[0]).toBeCloseTo(2 - 0.002 * sqrt(-Math.log(height)), 4);
  });

  test.each([
    ['trace', 2e-3],
    ['raster', 0.02],
  ])('by %s, normals are true across seams and sound at a pole and a tip', async (method, tolerance) => {
    const { camera, objects } = grid();
    const image = await renderOn(
      device,
      { camera, objects: objects.slice(0, 3) },
      { method, samples: 1, show: 'normal', size },
    );
    const wrong = CASES.slice(0, 3).flatMap(([name, , field], index) =>
      pixelsOf(image, index).filter(({ x, z, value }) => {
        const r = radius(x, z);
        const y = [sqrt(1 - r * r), sqrt(0.09 - (r - 0.7) ** 2), 0.5 - r][index];
        if (r > 0.97 || !(y ** 2 > 0.002)) return false;
        // A tip has the normal of any one of its sides, or their mean.
        if (name === 'cone' && r === 0) return !(abs(hypot(...value.slice(0, 3)) - 1) < tolerance && value[1] > 0.7);
        const gradient = gradientOf(field, [x, y, z]);
        return !(hypot(...gradient.map((slope, axis) => slope / hypot(...gradient) - value[axis])) < tolerance);
      }),
    );
    expect(wrong.map(({ name }) => name)).toEqual([]);
  });

  test('a parametric glass ball refracts like the built-in sphere', async () => {
    const material = { model: 'phong', color: 1, transmission: 1, ior: 1.5, specular: 0 };
    const objects = [SPHERE, { shape: 'sphere' }].flatMap((ball, side) => [
      { ...ball, material, translate: [100 * side, 0, 0] },
      ...[-2, -1, 0, 1, 2].map((stripe) => ({
        shape: 'box',
        size: [0.5, 0.1, 6],
        translate: [100 * side + 0.5 * stripe + 0.1, -3, 0],
        material: { model: 'unlit', color: [0.5 + 0.2 * stripe, 0.5, 0.5 - 0.2 * stripe] },
      })),
    ]);
    const seenAt = (x) => {
      const camera = { ...FROM_ABOVE, position: [x, 5, 0], target: [x, 0, 0], height: PITCH };
      return renderOn(device, { camera, objects, lights: [] }, { ...TRACE, size: [CELL, CELL] });
    };
    const [ours, builtIn] = [await seenAt(0), await seenAt(100)];
    expect(max(...ours.linear.map((value, i) => abs(value - builtIn.linear[i])))).toBeLessThan(2e-3);
    // Red rises to the right on the floor, and the ball turns the picture round.
    const redAt = (x) => pixelAt(ours, ours.linear, x, 7)[0];
    expect(redAt(3)).toBeGreaterThan(redAt(11) + 0.1);
  });
});

test('the devices agree', async () => {
  expect(await compareScene(grid(55), { ...TRACE, show: 'depth', size })).toMatchObject({ pass: true });
});

test('changing a parameter or the time moves the surface and compiles nothing', async () => {
  const { kernels } = (await sharedGpu()).gpu;
  const radiusWith = async (radius, time) => {
    const { camera, objects } = grid();
    const scene = { camera, objects: objects.with(0, { ...objects[0], parameters: { radius } }) };
    const image = await renderOn('gpu', scene, { ...TRACE, show: 'depth', size, time });
    return 5 - pixelAt(image, image.linear, 7, 7)[0];
  };
  expect(await radiusWith(1, 0)).toBeCloseTo(1, 4);
  const { compiled } = kernels;
  expect(await radiusWith(0.8, 0)).toBeCloseTo(0.8, 4);
  expect(await radiusWith(0.8, 0.3)).toBeCloseTo(0.5, 4);
  expect(kernels.compiled).toBe(compiled);
});
