import { readFileSync } from 'node:fs';
import { AnimationMixer, Vector3 } from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import { expect, test } from 'vitest';
import { transformPoint } from '../../src/geometry/matrix.ts';
import { distance, vec3At } from '../../src/geometry/vec3.ts';
import { describeScene } from '../../src/info.ts';
import { load } from '../../src/load.ts';
import { flatten } from '../../src/prepare/flatten.ts';
import { sceneAt } from '../../src/scene/motion.ts';
import { inCorpus } from '../support/corpus.ts';
import { compareScene } from '../support/devices.ts';

const pathOf = (name: string) => inCorpus(`gltf/${name}/glTF-Binary/${name}.glb`);

function openInThree(name: string) {
  const loader = new GLTFLoader().register(() => ({ name: 'no pictures', loadTexture: async () => null }));
  return loader.parseAsync(new Uint8Array(readFileSync(pathOf(name))).buffer, '');
}

/** Of every triangle, in the order of the nodes. */
function cornersInThree(root) {
  const corners = [];
  root.updateMatrixWorld(true);
  root.traverse((node) => {
    if (!node.isMesh) return;
    const { index, attributes } = node.geometry;
    for (const vertex of index?.array ?? Array(attributes.position.count).keys()) {
      corners.push(node.getVertexPosition(vertex, new Vector3()).applyMatrix4(node.matrixWorld).toArray());
    }
  });
  return corners;
}

const cornersOf = (scene) =>
  flatten(scene).flatMap(({ mesh, matrix }) =>
    Array.from(mesh.indices, (vertex) => transformPoint(matrix, vec3At(mesh.positions, vertex))),
  );

test.each([
  ['InterpolationTest', true],
  ['BoxAnimated', 0],
  ['AnimatedMorphCube', 0],
  ['Fox', 0],
  ['Fox', 2],
  ['CesiumMan', 0],
])('%s with clip %s moves as in three.js', async (name, clip) => {
  const [loaded, theirs] = await Promise.all([load(pathOf(name)), openInThree(name)]);
  const scene = { ...loaded, objects: [{ ...loaded.objects[0], clip }] };
  const mixer = new AnimationMixer(theirs.scene);
  for (const played of clip === true ? theirs.animations : [theirs.animations[clip]]) mixer.clipAction(played).play();
  const { min, max } = describeScene(scene).bounds;
  for (const time of [0, 0.31, 0.9, 1.57, 2.2, 5.03]) {
    mixer.setTime(time);
    const [corners, expected] = [cornersOf(sceneAt(scene, time)), cornersInThree(theirs.scene)];
    expect(corners.length).toBe(expected.length);
    const worst = corners.reduce((most, corner, i) => Math.max(most, distance(corner, expected[i])), 0);
    expect(worst / distance(min, max), `at ${time} s`).toBeLessThan(1e-5);
  }
});

test.each([
  ['Fox', 'trace'],
  ['CesiumMan', 'raster'],
])('%s passes compare by %s in mid-motion', async (name, method) => {
  const scene = await load(pathOf(name));
  expect(await compareScene(scene, { method, time: 0.6, size: [64, 48] })).toMatchObject({ pass: true });
});
