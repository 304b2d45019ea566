import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../src/geometry/matrix.ts';
import { unpackNormal } from '../../src/geometry/octahedral.ts';
import { box } from '../../src/geometry/shapes.ts';
import { addScaled, dot, vec3At } from '../../src/geometry/vec3.ts';
import { flatten } from '../../src/prepare/flatten.ts';
import { Preparer } from '../../src/prepare/prepare.ts';

const prepare = (scene, overrides = {}) => new Preparer().prepare(scene, overrides);
const near = (values, digits = 6) => values.map((x) => expect.closeTo(x, digits));
const cube = (place = (x) => x) => ({
  shape: 'mesh',
  positions: [...box().positions].map(place),
  indices: box().indices,
});
const cornerNormals = ({ meshes: [mesh] }) => [...mesh.indices].map((vertex) => unpackNormal(mesh.normals[vertex]));

function project({ toClip: m }, point) {
  const w = dot([m[3], m[7], m[11]], point) + m[15];
  return transformPoint(m, point).map((x) => x / w);
}

/** Every vertex on the screen, from matrices rounded as a GPU would have them. */
function projectAll({ camera, meshes, instances }) {
  const toClip = new Float32Array(camera.toClip);
  return instances.flatMap(({ mesh, toWorld }) =>
    [...meshes[mesh].indices].map((vertex) =>
      project({ toClip }, transformPoint(new Float32Array(toWorld), vec3At(meshes[mesh].positions, vertex))),
    ),
  );
}

describe('camera', () => {
  test('between planes at 1 and 100, distance 2 has depth 0.505051, and 200/101 has 0.5', () => {
    const { camera } = prepare({ camera: { position: [0, 0, 0], target: [0, 0, -1], near: 1, far: 100 } });
    expect([2, 200 / 101].map((d) => 1 - project(camera, [0, 0, -d])[2])).toEqual(near([0.505051, 0.5]));
  });

  describe.each(['perspective', 'orthographic'])('%s', (projection) => {
    test.each([[[1, 2, 3]], [[0, 5, 0]]])('a ray from %j projects to its own pixel', (position) => {
      const { camera } = prepare({ camera: { projection, position }, objects: [cube()] });
      const at = ({ centre, perX, perY }) => addScaled(addScaled(centre, perX, 70), perY, -30);
      const point = addScaled(at(camera.rayOrigin), at(camera.rayDirection), camera.near);
      expect(project(camera, point)).toEqual(near([70, -30, 1]));
    });

    test.each(['box', 'plane', 'torus'])('a %s fills 85 percent of the frame, unclipped', (shape) => {
      const points = projectAll(prepare({ camera: { projection }, objects: [{ shape }] }, { size: [200, 400] }));
      expect(points.reduce((most, [x]) => Math.max(most, Math.abs(x)), 0)).toBeCloseTo(85, 1);
      expect(points.every(([, y, z]) => Math.abs(y) < 171 && z > 0.05 && z < 1)).toBe(true);
    });
  });

  test('a room is seen through its opening', () => {
    const walls = [
      [0, 0, 0],
      [180, 0, 0],
      [90, 0, 0],
      [-90, 0, 0],
      [0, 0, 90],
    ];
    const objects = walls.map((rotate) => ({
      shape: 'group',
      rotate,
      children: [{ shape: 'plane', translate: [0, -1, 0] }],
    }));
    expect(prepare({ objects }).camera.rayDirection.centre).toEqual(near([1, 0, 0]));
  });

  test.each([
    ['at map coordinates', (x, i) => 5 * x + (i % 3 ? 0 : 1e6)],
    ['scaled by 1e5', (x) => x * 1e5],
    ['scaled by 1e-5', (x) => x * 1e-5],
  ])('a cube %s lands on the same pixels', (_, place) => {
    const expected = projectAll(prepare({ objects: [cube()] })).flat();
    expect(projectAll(prepare({ objects: [cube(place)] })).flat()).toEqual(near(expected, 2));
  });
});

describe('geometry', () => {
  test('an object is scaled, turned about x, y and z, then moved', () => {
    const [{ matrix }] = flatten({
      objects: [{ ...cube(), scale: [1, 2, 3], rotate: [90, 90, 90], translate: [10, 0, 0] }],
    });
    expect(transformPoint(matrix, [1, 1, 1])).toEqual(near([13, 2, -1]));
  });

  test('a zero scale flattens an object and keeps it invertible', () => {
    const { instances } = prepare({ objects: [{ shape: 'sphere', scale: [1, 0, 1], rotate: [10, 20, 30] }] });
    const [{ toWorld, toObject }] = instances;
    expect(transformPoint(toObject, transformPoint(toWorld, [1, 2, 3]))).toEqual(near([1, 2, 3]));
  });

  test('a face without area leaves its neighbour alone', () => {
    const frame = prepare({
      objects: [{ shape: 'mesh', positions: [0, 0, 0, 0, 1, 0, 0, 0, 1], indices: [0, 0, 1, 0, 1, 2] }],
    });
    expect(cornerNormals(frame).slice(3).flat()).toEqual(near([1, 0, 0, 1, 0, 0, 1, 0, 0]));
  });

  test.each([
    [38, 19],
    [42, 0],
  ])('a fold of %i degrees tilts the normal by %i', (fold, tilt) => {
    const [x, z] = [Math.cos, Math.sin].map((f) => f((fold * Math.PI) / 180));
    const positions = [0, 0, 0, 0, 1, 0, -1, 0, 0, -0, 0, 0, 5 * x, 0, -5 * z, 0, 1, 0];
    const [normal] = cornerNormals(prepare({ objects: [{ shape: 'mesh', positions }] }));
    expect(normal[0]).toBeCloseTo(Math.sin((tilt * Math.PI) / 180), 3);
  });

  test.each([
    [{ shape: 'sphere', radius: -1 }, 'objects[0].radius'],
    [{ shape: 'box', material: 'constructor' }, 'objects[0].material'],
    [{ shape: 'mesh', positions: [0, 0, 0], indices: [0, 0, 1] }, 'objects[0].indices'],
  ])('%j is refused', (object, place) => expect(() => prepare({ objects: [object] })).toThrow(place));
});

describe('lighting', () => {
  const lamp = { shape: 'plane', size: [2, 3], material: { emission: 5 } };

  test.each([1, -1])('a lamp scaled by %i in x becomes 16 patches that keep its power and side', (x) => {
    const { lights } = prepare({ objects: [{ ...lamp, scale: [x, 1, 1] }] }).lighting;
    expect(lights.map(({ direction }) => direction[1])).toEqual(near(Array(16).fill(1)));
    expect(lights.reduce((sum, { intensity }) => sum + intensity[0], 0)).toBeCloseTo(30, 6);
    expect(new Set(lights.map(({ position: [u, , v] }) => `${Math.floor(2 * u)} ${Math.floor(v / 0.75)}`)).size).toBe(
      16,
    );
  });

  test('many two-sided lamps share 64 patches', () => {
    const material = { emission: 5, backEmission: true };
    const objects = Array.from({ length: 100 }, (_, i) => ({ ...lamp, material, translate: [3 * i, 0, 0] }));
    const { lights } = prepare({ objects }).lighting;
    expect(lights).toHaveLength(64);
    expect(lights.reduce((sum, { intensity }) => sum + intensity[0], 0)).toBeCloseTo(6000, 6);
  });

  test('the studio is on only where nothing else gives light', () => {
    const scenes = [{}, { lights: [] }, { environment: 0 }, { lights: [], studio: true }];
    expect(scenes.map((scene) => prepare(scene).lighting.lights.length)).toEqual([3, 0, 0, 3]);
  });

  test('too many lights are refused', () => {
    expect(() => prepare({ lights: Array(241).fill({ type: 'point' }) })).toThrow('the limit is 240');
  });
});

test('what an edit does not touch keeps its identity', () => {
  const objects = [{ shape: 'sphere', material: 'a' }, { shape: 'sphere', radius: 2 }, cube()];
  const scene = { objects, materials: { a: {} } };
  const kept = (edit) => {
    const preparer = new Preparer();
    const [before, after] = [scene, { ...scene, ...edit }].map((each) => preparer.prepare(each, {}));
    return ['meshes', 'materials', 'instances'].filter((key) => before[key] === after[key]);
  };
  expect(prepare(scene).meshes).toHaveLength(2);
  expect(kept({ camera: { position: [5, 5, 5] }, lights: [] })).toEqual(['meshes', 'materials', 'instances']);
  expect(kept({ materials: { a: { color: 0.1 } } })).toEqual(['meshes', 'instances']);
  expect(kept({ objects: objects.map((object) => ({ ...object, scale: 2 })) })).toEqual(['meshes', 'materials']);
});

test('overrides win unless undefined, and a view of depth takes one sample', () => {
  const { settings } = prepare({ render: { method: 'trace', show: 'id' } }, { method: undefined, show: 'depth' });
  expect(settings).toMatchObject({ method: 'trace', show: 'depth', samples: 1 });
});
