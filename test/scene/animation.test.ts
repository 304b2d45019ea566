import { describe, expect, test } from 'vitest';
import { readSceneFile } from '../../src/formats/scene-file.ts';
import { transformPoint } from '../../src/geometry/matrix.ts';
import { aboutAxis, fromAngles, product, slerp, toAngles, turned } from '../../src/geometry/quaternion.ts';
import { compose } from '../../src/geometry/transform.ts';
import { distance, normalize, ONE, ZERO } from '../../src/geometry/vec3.ts';
import { accelerationOf } from '../../src/prepare/acceleration.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import { bspline, spline } from '../../src/scene/animation/curves.ts';
import { sceneAt } from '../../src/scene/motion.ts';
import { planSequence } from '../../src/sequence.ts';

const near = (values, digits = 6) => values.map((x) => expect.closeTo(x, digits));
const keysOf = (values, times = [...values.keys()]) => values.map((value, i) => ({ time: times[i], value }));
const ballWith = (target, values, keys = {}) => ({
  objects: [{ name: 'ball', shape: 'sphere' }],
  animation: [{ target, keys: keysOf(values), ...keys }],
});
const ballAt = (scene, time) => sceneAt(scene, time).objects[0];
const rotated = (angles, point) => transformPoint(compose(ZERO, angles, ONE), point);

describe('quaternions', () => {
  test('a third of a turn about the diagonal takes x to y', () => {
    const q = aboutAxis(normalize(ONE), 120);
    expect(q).toEqual(near([0.5, 0.5, 0.5, 0.5]));
    expect(turned(q, [1, 0, 0])).toEqual(near([0, 1, 0]));
  });

  test('a roll about z, a pitch about y and a yaw about x', () => {
    const [roll, pitch, yaw] = [0.3, 0.5, 0.7].map((radians) => (radians * 180) / Math.PI);
    const all = [
      [yaw, 0, 0],
      [0, pitch, 0],
      [0, 0, roll],
    ]
      .map(fromAngles)
      .reduce(product);
    expect(turned(all, [1, 2, 3])).toEqual(near([1.757976, 0.103841, 3.301323], 5));
    expect(rotated(toAngles(all), [1, 2, 3])).toEqual(near([1.757976, 0.103841, 3.301323], 5));
  });

  test.each([[[10, 20, 30]], [[170, -100, 40]], [[25, 90, 70]], [[25, -90, 70]], [[0, 180, 0]]])(
    'angles come back as the same rotation: %j',
    (angles) => {
      expect(rotated(toAngles(fromAngles(angles)), [1, 2, 3])).toEqual(near(rotated(angles, [1, 2, 3]), 10));
    },
  );

  test('slerp turns at an even rate', () => {
    expect(slerp([0, 0, 0, 1], aboutAxis([0, 0, 1], 90), 0.5)).toEqual(near([0, 0, 0.382683, 0.92388], 5));
    expect(ballAt(ballWith('ball.rotate', [ZERO, [0, 0, 90]]), 0.25).rotate).toEqual(near([0, 0, 22.5]));
  });

  test('takes the short way, unless a whole turn is written', () => {
    const pointing = (to, time) => rotated(ballAt(ballWith('ball.rotate', [ZERO, to]), time).rotate, [1, 0, 0]);
    expect(pointing([0, 0, 270], 0.5)).toEqual(near([Math.SQRT1_2, -Math.SQRT1_2, 0]));
    expect(pointing([0, 360, 0], 0.25)).toEqual(near([0, 0, -1]));
    expect(pointing([0, 720, 0], 0.3)).toEqual(near(rotated([0, 216, 0], [1, 0, 0])));
  });

  test('a spline of rotations has no kink at a key', () => {
    const scene = ballWith('ball.rotate', [ZERO, [80, 0, 0], [80, 0, 90], [0, 50, 0]], { interpolation: 'spline' });
    const [a, b, c] = [0.9999, 1, 1.0001].map((time) => rotated(ballAt(scene, time).rotate, [1, 2, 3]));
    expect(b).toEqual(near(rotated([80, 0, 0], [1, 2, 3])));
    expect(distance(a, b)).toBeGreaterThan(1e-4);
    expect(a.map((x, i) => (x + c[i]) / 2)).toEqual(near(b));
  });
});

describe('curves', () => {
  const derivatives = (curve, time, h) => {
    const [a, b, c] = [0, h, 2 * h].map((step) => curve(time + step)[0]);
    return [(4 * b - 3 * a - c) / (2 * h), (a - 2 * b + c) / h ** 2];
  };

  test('the spline through 0, 1 and 3', () => {
    const scene = ballWith('ball.translate.y', [0, 1, 3], { interpolation: 'spline' });
    const height = (time) => [ballAt(scene, time).translate[1]];
    expect([0.5, 1, 1.5].flatMap(height)).toEqual(near([0.21875, 1, 2.28125], 10));
    expect(derivatives(height, 1, 1e-4)[0]).toBeCloseTo(2.25, 6);
  });

  test.each([spline, bspline])('acceleration is continuous at uneven times: %o', (through) => {
    const curve = through([0, 0.4, 2, 2.5], [[0], [1], [-2], [3]]);
    for (const time of [0.4, 2])
      expect(derivatives(curve, time, 1e-5)).toEqual(near(derivatives(curve, time, -1e-5), 1));
    expect([curve(0)[0], curve(2.5)[0]]).toEqual(near([0, 3]));
  });

  test("a B-spline's weights are 1, 4 and 1 sixths at a key, and sum to 1", () => {
    const curve = bspline(
      [0, 1, 2, 3, 4],
      [0, 0, 6, 0, 0].map((x) => [x, 1]),
    );
    expect([1, 2, 2.5].map(curve)).toEqual([near([1, 1]), near([4, 1]), near([2.875, 1])]);
  });

  test('a closed spline that loops runs through its first key at full speed', () => {
    const scene = ballWith('ball.translate.x', [0, 1, 0, -1, 0], { interpolation: 'spline', loop: true });
    const x = (time) => [ballAt(scene, time).translate[0]];
    expect([1e-4, -1e-4].map((h) => derivatives(x, 4, h)[0])).toEqual(near([1.5, 1.5]));
  });
});

describe('time', () => {
  const radii = (keys, times) => times.map((time) => ballAt(ballWith('ball.radius', [1, 2, 5], keys), time).radius);

  test.each([
    [{}, [1, 1.5, 2, 5, 5]],
    [{ interpolation: 'step' }, [1, 1, 2, 5, 5]],
    [{ loop: true }, [1, 1.5, 2, 1, 1.5]],
    [{ loop: 'pingpong' }, [1, 1.5, 2, 5, 3.5]],
    [{ ease: 'both' }, [1, 1.3125, 2, 5, 5]],
    [{ constantSpeed: true }, [1, 2, 3, 5, 5]],
  ])('%j', (keys, expected) => {
    expect(radii(keys, [-1, 0.5, 1, 2, 2.5])).toEqual(near(expected));
  });

  test('a whole number stays whole between its keys, and no other is rounded', () => {
    expect(ballAt(ballWith('ball.segments', [3, 1024]), 0.25).segments).toBe(258);
    expect(ballAt(ballWith('ball.segments', [1024, 3]), 0.75).segments).toBe(258);
    expect(ballAt(ballWith('objects.ball.material.opacity', [1, 0]), 0.75).material.opacity).toBe(0.25);
  });

  test("a track on a child's material starts from its group's", () => {
    const { objects, animation } = ballWith('ball.material.opacity', [1, 0]);
    const group = { shape: 'group', material: 'red', children: [{ shape: 'group', children: objects }] };
    const posed = ballAt({ materials: { red: { color: [1, 0, 0] } }, objects: [group], animation }, 0.5);
    expect(posed.children[0].children[0].material).toEqual({ color: [1, 0, 0], opacity: 0.5 });
    expect(posed.material).toBe('red');
  });

  test('a spline keeps an opacity within its keys', () => {
    const scene = ballWith('ball.material.opacity', [0, 1, 1, 0], { interpolation: 'spline' });
    expect(ballAt(scene, 1.5).material.opacity).toBe(1);
  });
});

describe('targets', () => {
  const scene = {
    camera: { position: [0, 0, 5] },
    lights: [{ name: 'sun', type: 'directional' }],
    materials: { 'paint.001': { color: 1 } },
    objects: [
      { shape: 'group', name: 'arm', children: [{ name: 'hand', shape: 'box', material: 'paint.001' }] },
      { name: 'wave', shape: 'heightfield', f: 'a*u', parameters: { a: { value: 1, min: 0, max: 2 } } },
    ],
  };
  const halfway = (target, values) => sceneAt({ ...scene, animation: [{ target, keys: keysOf(values) }] }, 0.5);

  test('reach the camera, lights, materials, joints and parameters', () => {
    expect(halfway('camera.position', [ZERO, [2, 4, 6]]).camera.position).toEqual([1, 2, 3]);
    expect(halfway('sun.intensity', [1, 3]).lights[0].intensity).toBe(2);
    expect(halfway('lights[0].color', ['#ff0000', 0]).lights[0].color).toEqual(near([0.5, 0, 0]));
    expect(halfway('materials.paint.001.color', [0, 1]).materials['paint.001'].color).toBe(0.5);
    expect(halfway('hand.material.opacity', [0, 1]).objects[0].children[0].material).toEqual({
      color: 1,
      opacity: 0.5,
    });
    expect(halfway('wave.parameters.a', [0, 1]).objects[1].parameters.a).toEqual({ value: 0.5, min: 0, max: 2 });
    expect(halfway('arm.scale', [1, [3, 1, 1]]).objects[1]).toBe(scene.objects[1]);
  });

  test.each([
    [{ target: 'hnad.rotate' }, 'target: unknown target "hnad"; did you mean "hand"?'],
    [{ target: 'hand.rotat' }, 'target: unknown key "rotat"; did you mean "rotate"?'],
    [{ target: 'hand' }, 'target: needs a key too'],
    [{ target: 'lights[3].intensity' }, 'target: the scene has no lights[3]'],
    [{ target: 'wave.parameters.b' }, 'target: the scene has no objects[1].parameters.b'],
    [{ target: 'camera.__proto__.fov' }, 'target: the scene has no camera.__proto__'],
    [{ target: 'hand.material', keys: keysOf(['paint.001', 'pain']) }, 'keys[1].value: unknown material "pain"'],
    [{ target: 'wave.f', keys: keysOf(['u', 'cso(u)']) }, 'keys[1].value: unknown function "cso"'],
    [{ target: 'render.samples' }, 'target: under render, only'],
    [{ target: 'hand.translate' }, 'keys[0].value: must be a list'],
    [{ target: 'sun.intensity', keys: keysOf([1, -1]) }, 'keys[1].value: must be at least 0'],
    [{ target: 'sun.intensity', keys: keysOf([1, 2, 3], [0, 2, 1]) }, 'keys[2].time: must come after the key before'],
    [{ target: 'sun.shadows', keys: keysOf([true, false]) }, 'keys[0].value: true has no values in between'],
  ])('a fault names its place: %j', (track, message) => {
    const text = JSON.stringify({ ...scene, animation: [{ keys: keysOf([1, 2]), ...track }] }, null, 1);
    const read = () => readSceneFile(new TextEncoder().encode(text), 'a.json');
    expect(read).toThrow(/^a\.json:\d+:\d+: animation\[0\]\./);
    expect(read).toThrow(message);
  });
});

describe('frames', () => {
  test('a rigid move keeps the meshes, their trees and the camera', () => {
    const scene = ballWith('ball.translate', [ZERO, ONE]);
    scene.objects[0].segments = 8;
    const preparer = new Preparer();
    const [a, b] = [0.25, 0.5].map((time) => preparer.prepare(scene, { time, method: 'trace' }));
    expect(b.meshes).toBe(a.meshes);
    expect(accelerationOf(b).trees[0]).toBe(accelerationOf(a).trees[0]);
    expect(b.instances[0].toWorld[12] - a.instances[0].toWorld[12]).toBeCloseTo(0.25);
    expect(b.camera.rayOrigin).toEqual(a.camera.rayOrigin);
  });

  test('a camera that frames the scene holds the whole course', () => {
    const { target } = new Preparer().resolveCamera(ballWith('ball.translate', [ZERO, [20, 0, 0]]), { turn: 0 });
    expect(target).toEqual(near([10, 0, 0]));
  });

  test('while the time stands still, a new camera changes nothing else', () => {
    const scene = ballWith('ball.material.color', [0, 1]);
    const preparer = new Preparer();
    const [a, b] = [4, 5].map((z) => preparer.prepare({ ...scene, camera: { position: [0, 0, z] } }, { time: 0.5 }));
    expect(b.stage).toBe(a.stage);
    expect(b.instances).toBe(a.instances);
  });

  test('an open shutter sees the camera move', () => {
    const scene = ballWith('camera.position', [
      [0, 0, 5],
      [4, 0, 5],
    ]);
    const { moments } = new Preparer().prepare(scene, { shutter: 1, samples: 2 });
    expect(moments.map(({ camera }) => camera.rayOrigin.centre[0])).toEqual([1, 3]);
  });

  test('a turn circles the camera about its target', () => {
    const scene = { camera: { position: [1, 2, 5], target: [1, 0, 0] }, objects: [{ shape: 'box' }] };
    expect(new Preparer().prepare(scene, { turn: 90 }).camera.rayOrigin.centre).toEqual(near([6, 2, 0]));
  });

  test('a sequence covers the whole animation, or one turn', () => {
    const moving = planSequence(ballWith('ball.radius', [1, 2, 3]), { fps: 10 });
    expect([moving.count, moving.settingsAt(20)]).toEqual([21, { time: 2 }]);
    expect(planSequence(ballWith('ball.radius', [1, 2, 1], { loop: true }), { fps: 10 }).count).toBe(20);
    const still = planSequence({ objects: [{ shape: 'box' }] });
    expect([still.count, still.settingsAt(24)]).toEqual([96, { time: 1, turn: 90 }]);
    expect(planSequence({}, { frames: [4, 7], turntable: true }).settingsAt(7).turn).toBe(270);
  });
});
