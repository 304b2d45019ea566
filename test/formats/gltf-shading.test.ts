import { encode } from 'fast-png';
import { generateTangents } from 'mikktspace';
import { expect, test } from 'vitest';
import { pickVertices } from '../../src/formats/pick-vertices.ts';
import { withTangents } from '../../src/formats/tangents.ts';
import { bareModelScene } from '../../src/scene/bare-model.ts';
import { GltfFile } from '../support/gltf.ts';

const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const PNG = encode({ width: 1, height: 1, data: Uint8Array.of(128, 128, 255, 255) });

/** A triangle that faces +z, with an upright picture on it. */
function painted(material, attributes = (_: GltfFile) => ({})) {
  const file = new GltfFile();
  const [NORMAL, TEXCOORD_0] = [
    file.accessor('VEC3', [0, 0, 1, 0, 0, 1, 0, 0, 1]),
    file.accessor('VEC2', [0, 1, 1, 1, 0, 0]),
  ];
  return file.mesh({ NORMAL, TEXCOORD_0, ...attributes(file) }, { material: 0 }).with({
    materials: [{ name: 'paint', ...material }],
    images: [{ bufferView: file.view(PNG) }],
    textures: [{ source: 0, sampler: 0 }],
    samplers: [{ wrapS: 33071, wrapT: 33648, magFilter: 9728 }],
    extensionsUsed: ['KHR_texture_transform', ...Object.keys(material.extensions ?? {})],
  });
}

test('factors, maps, samplers and extensions become a material', async () => {
  const transform = { KHR_texture_transform: { rotation: Math.PI / 2, scale: [2, 3], offset: [4, 5], texCoord: 1 } };
  const { materials } = await painted({
    pbrMetallicRoughness: {
      baseColorFactor: [1, 0.5, 0, 0.25],
      baseColorTexture: { index: 0, extensions: transform },
      metallicRoughnessTexture: { index: 0 },
      roughnessFactor: 0.5,
    },
    alphaMode: 'MASK',
    doubleSided: true,
    emissiveFactor: [1, 0.5, 0],
    extensions: {
      KHR_materials_emissive_strength: { emissiveStrength: 4 },
      KHR_materials_transmission: { transmissionFactor: 1 },
      KHR_materials_ior: { ior: 1.33 },
    },
  }).model();
  expect(materials.paint).toMatchObject({
    color: {
      factor: [1, 0.5, 0],
      uvSet: 1,
      rotation: 90,
      scale: [2, 3],
      offset: [4, 5],
      wrap: ['clamp', 'mirror'],
      filter: 'nearest',
    },
    opacity: { channel: 'a', factor: 0.25 },
    alphaCutoff: 0.5,
    roughness: { channel: 'g', factor: 0.5 },
    metallic: { channel: 'b', factor: 1 },
    emission: [4, 2, 0],
    backEmission: true,
    transmission: 1,
    ior: 1.33,
    thin: true,
  });
});

test.each([
  [{ thicknessFactor: 1, attenuationDistance: 2 }, false, { color: [0.25, 0.5, 1], distance: 2 }],
  [{ thicknessFactor: 1 }, false, undefined],
  [{ attenuationDistance: 2 }, true, undefined],
])('a blue volume of %j has thin %j and attenuation %j', async (volume, thin, attenuation) => {
  const { materials } = await painted({
    extensions: {
      KHR_materials_transmission: { transmissionFactor: 1 },
      KHR_materials_volume: { attenuationColor: [0.25, 0.5, 1], ...volume },
    },
  }).model();
  expect([materials.paint.thin, materials.paint.attenuation]).toEqual([thin, attenuation]);
});

test.each([
  ['OPAQUE', 1],
  ['BLEND', 0.5],
])('vertex alpha of 0.5 under %s is %d', async (alphaMode, alpha) => {
  const file = painted({ alphaMode }, (file) => ({ COLOR_0: file.accessor('VEC4', Array(12).fill(0.5)) }));
  expect((await file.model()).parts[0].mesh.colors[3]).toBe(alpha);
});

test('a map may use a third UV set', async () => {
  const file = painted({ occlusionTexture: { index: 0, texCoord: 2 } }, (file) => ({
    TEXCOORD_2: file.accessor('VEC2', Array(6).fill(7)),
  }));
  const { parts, materials } = await file.model();
  expect([materials.paint.occlusion.uvSet, parts[0].mesh.uvs1[0]]).toEqual([1, 7]);
});

test('a missing emissive picture is one warning, and no glow', async () => {
  const file = painted({ emissiveFactor: [1, 1, 1], emissiveTexture: { index: 0 }, occlusionTexture: { index: 0 } });
  const { assets } = await file.with({ images: [{ uri: 'lost.png' }] }).scene();
  expect(assets.warnings).toEqual([expect.stringContaining('lost.png')]);
  expect(assets.models['a.glb'].materials.paint.emission).toBeUndefined();
});

test.each([[undefined], [[0, 0, 0, 1]], [[Number.NaN, 0, 0, 1]], [[0, 0, 1, 1]]])(
  'the tangent %j is replaced',
  async (tangent) => {
    const file = painted(
      { normalTexture: { index: 0 } },
      (file) => tangent && { TANGENT: file.accessor('VEC4', [...tangent, ...tangent, ...tangent]) },
    );
    expect([...(await file.model()).parts[0].mesh.tangents]).toEqual(near([1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1]));
  },
);

test("tangents are the reference MikkTSpace's, on a curved sheet with a mirror seam", async () => {
  const grid = Array.from({ length: 25 }, (_, i) => [(i % 5) - 2, Math.floor(i / 5) - 2]);
  const cells = grid.flatMap(([x, y], i) => (x < 2 && y < 2 ? [i, i + 1, i + 6, i, i + 6, i + 5] : []));
  const mesh = {
    positions: new Float32Array(grid.flatMap(([x, y]) => [x, y, (x * y) / 4])),
    normals: new Float32Array(
      grid.flatMap(([x, y]) => [-y / 4, -x / 4, 1].map((n) => n / Math.hypot(x / 4, y / 4, 1))),
    ),
    uvs: new Float32Array(grid.flatMap(([x, y]) => [Math.abs(x) + (y * y) / 9, -y + (x * x) / 7])),
    indices: new Uint32Array(cells),
  };
  const corners = pickVertices(mesh, mesh.indices);
  const reference = generateTangents(corners.positions, corners.normals, corners.uvs).map((x, i) =>
    i % 4 === 3 ? -x : x,
  );
  const made = await withTangents(mesh);
  expect([...pickVertices(made, made.indices).tangents]).toEqual(near([...reference], 4));
  expect(made.positions.length / 3).toBe(30);
});

function lit(material, light) {
  return painted(material).with({
    extensionsUsed: ['KHR_lights_punctual'],
    extensions: { KHR_lights_punctual: { lights: [light] } },
    cameras: [{ type: 'perspective', perspective: { yfov: Math.PI / 6, znear: 0.1 } }],
    nodes: [{ mesh: 0 }, { translation: [0, 0, 10], camera: 0, extensions: { KHR_lights_punctual: { light: 0 } } }],
    scenes: [{ nodes: [0, 1] }],
  });
}

test.each([
  [{ type: 'directional', intensity: 683 }, 683],
  [{ type: 'point', intensity: 54351 }, 543.51],
  [{ type: 'spot', intensity: 54351, spot: { outerConeAngle: 0.5 } }, 543.51],
])('under %j, white matte is exposed to white', async (light, lux) => {
  const { lights, render, studio, camera } = await lit({}, light).scene();
  expect([studio, lights[0].intensity]).toEqual([false, light.intensity]);
  expect((lux / Math.PI) * 2 ** render.exposure).toBeCloseTo(1, 1);
  expect(camera).toMatchObject({ position: [0, 0, 10], target: near([0, 0, 0]), fov: expect.closeTo(30) });
});

test('a glow keeps its brightness beside strong lights', async () => {
  const { lights, render } = await lit({ emissiveFactor: [1, 0, 0] }, { type: 'directional', intensity: 683 }).scene();
  expect([render.exposure, lights[0].intensity / Math.PI]).toEqual(near([0, 1], 1));
});

test('an unlit model is not tone-mapped, and a textured glow leaves the studio on', async () => {
  expect((await painted({ extensions: { KHR_materials_unlit: {} } }).scene()).render.toneMap).toBe('none');
  expect((await painted({ emissiveFactor: [1, 1, 1], emissiveTexture: { index: 0 } }).scene()).studio).toBe(true);
});

test('a small emitter lights a room, but on an object it is a detail', () => {
  const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
  const outward = Uint32Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3);
  const isStudio = (indices: Uint32Array, z: number) => {
    const spot = {
      positions: Float32Array.of(0.2, 0.2, z, 0.3, 0.2, z, 0.2, 0.3, z),
      indices: Uint32Array.of(0, 1, 2),
    };
    const parts = [
      { mesh: { positions, indices }, material: 'wall' },
      { mesh: spot, material: 'glow' },
    ];
    return bareModelScene('a', { parts, materials: { wall: {}, glow: { emission: 1 } } }).studio;
  };
  expect([isStudio(outward, -0.01), isStudio(outward.toReversed(), 0.01)]).toEqual([true, false]);
});

test('a faint glow all over a model leaves the studio on', async () => {
  expect(await painted({ emissiveFactor: [0.05, 0.05, 0.05] }).scene()).toMatchObject({
    studio: true,
    render: { exposure: 0 },
  });
});
