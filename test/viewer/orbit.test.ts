import { expect, test } from 'vitest';
import { orbit, type Pose, pan, zoom } from '../../src/viewer/navigation/orbit.ts';

const pose: Pose = { position: [1, 2, 8], target: [1, 2, 3], up: [0, 1, 0], height: 4 };
const near = (vector: number[]) => vector.map((x) => expect.closeTo(x, 9));

test('a drag to the right carries the eye to the left, about the up axis', () => {
  expect(orbit([0.4, 0])(pose).position).toEqual(near([-4, 2, 3]));
  expect(orbit([0.4, 0])({ ...pose, position: [1, -3, 3], up: [0, 0, 2] }).position).toEqual(near([-4, 2, 3]));
});

test('the eye stops short of a pole, and can leave one', () => {
  const { position } = orbit([0, 5])(pose);
  expect(position[1]).toBeCloseTo(7, 2);
  expect(position[2]).toBeGreaterThan(3);
  expect(orbit([0, -0.4])({ ...pose, position: [1, 7, 3] }).position).toEqual(near([1, 2, 8]));
});

test('a pan of one picture height moves by the visible height', () => {
  expect(pan([1, 0.5])(pose)).toMatchObject({ position: near([-3, 4, 8]), target: near([-3, 4, 3]) });
});

test('zoom scales distance and height, and never reaches the target', () => {
  expect(zoom(2)(pose)).toMatchObject({ position: [1, 2, 13], height: 8 });
  expect(zoom(1e-20)(pose)).toBe(pose);
});
