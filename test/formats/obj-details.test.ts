import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readObj } from '../../src/formats/obj/obj.ts';
import {
  atCorners,
  closeTo,
  damaged,
  expectSoundOrRefused,
  readWith,
  signedAreas,
  triangleSoups,
  WAYS_OF_SAVING,
} from './read-model.ts';

const read = (obj, beside?) => readWith(readObj, obj, beside);
const VERTICES = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const U_SHAPE = ['0 0', '3 0', '3 3', '2 3', '2 1', '1 1', '1 3', '0 3'].map((xy) => `v ${xy} 0\n`).join('');
const EVERYTHING = `mtllib a.mtl\n# café\nv 0 0 0 1 0.5 0\nv 1.5 0 0\nv 1 1 0\nv 0 1 2.5e-1\nvt 0.25 1\nvn 0 0 1
usemtl m\nf 1/1/1 2/1/1 3/1/1\ns 1\nf 1 2 3 4 5\nl 1 2 3\np -1\nv -1 0.5 0\n`;

describe('geometry', () => {
  test('negative indices count back from where they stand', async () => {
    const { mesh } = await read(`${VERTICES}f -3 -2 -1\nv 0 0 5\nv 1 0 5\nv 0 1 5\nf -3 -2 -1`);
    expect(atCorners(mesh)).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 5, 1, 0, 5, 0, 1, 5]);
  });

  test.each([
    ['after its vertices', `${U_SHAPE}f 1 2 3 4 5 6 7 8`],
    ['before its vertices', `f 1 2 3 4 5 6 7 8\n${U_SHAPE}`],
    ['continued with LF', `${U_SHAPE}f 1 2 3 4 \\\n5 6 7 8`],
    ['continued with CRLF', `${U_SHAPE}f 1 2 3 4\\\r\n5 6 7 8`],
  ])('a U-shaped face %s keeps its area', async (_, obj) => {
    const areas = signedAreas((await read(obj)).mesh);
    expect(areas).toHaveLength(6);
    expect(Math.min(...areas)).toBeGreaterThanOrEqual(0);
    expect(areas.reduce((a, b) => a + b)).toBe(7);
  });

  test.each(['1 2 3 4', '2 3 4 1', '3 4 1 2', '4 1 2 3'])('the dart %s is cut at its dent', async (face) => {
    expect(signedAreas((await read(`v 0 0 0\nv 1 1 0\nv 2 0 0\nv 1 3 0\nf ${face}`)).mesh)).toEqual([1, 1]);
  });

  test.each([
    ['s 1', 's 1', [0, Math.SQRT1_2, Math.SQRT1_2]],
    ['s 1', 'usemtl other', [0, Math.SQRT1_2, Math.SQRT1_2]],
    ['s 1', 's 2', [0, 0, 1]],
    ['s off', '', [0, 0, 1]],
  ])('an edge between "%s" and "%s" has the normal %j', async (first, second, normal) => {
    const { mesh } = await read(`${VERTICES}v 0 0 1\n${first}\nf 1 2 3\n${second}\nf 2 1 4`);
    expect(atCorners(mesh, 'normals').slice(0, 3)).toEqual(closeTo(normal));
  });

  test.each(['1 0.50196 0', '255 128 0'])('the vertex colour %s is sRGB, and others are white', async (color) => {
    const { mesh, material } = await read(`v 0 0 0\nv 1 0 0 ${color}\nv 0 1 0 1\nf 1 2 3`);
    expect([...mesh.colors]).toEqual(closeTo([1, 1, 1, 1, 1, 0.2159, 0, 1, 1, 1, 1, 1]));
    expect(material).toEqual({ color: 1 });
  });

  test('lines and points are kept, and bare vertices are a cloud', async () => {
    const [lines, points] = (await read(`${VERTICES}l 1 2 3\np 3`)).parts.map(({ mesh }) => mesh);
    expect(atCorners(lines, 'positions', 3, lines.lines)).toEqual([0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0]);
    expect(atCorners(points, 'positions', 3, points.points)).toEqual([0, 1, 0]);
    expect([...(await read(VERTICES)).mesh.points]).toEqual([0, 1, 2]);
  });

  test.each(WAYS_OF_SAVING)('%s changes nothing', async (_, save) => {
    const meshes = async (obj) => (await read(obj)).parts.map(({ mesh }) => mesh);
    expect(await meshes(save(EVERYTHING))).toEqual(await meshes(EVERYTHING));
  });

  test.each([
    ['f 1 2', 'model:4: a face needs at least 3'],
    ['f 0 1 2', 'model:4: there is no vertex 0'],
    ['f 1 2 -4', 'model:4: there is no vertex -4'],
    ['f 1 2 4294967297', 'model:4: there is no vertex 4294967297'],
    ['f 1/1 2/1 3/1\n\n', 'model:4: there is no texture coordinate 1'],
    ['v 1 2', 'model:4: the file is cut off'],
    ['v 1,2,3', 'model:4: "1,2,3" is not a number'],
    ['v 1 2 3e', 'model:4: "3e" is not a number'],
    ['surf 0 1 0 1 1 2 3', 'only free-form curves'],
  ])('"%s" is refused', async (line, message) => {
    await expect(read(VERTICES + line)).rejects.toThrow(message);
  });

  test('a face may not have any number of corners', async () => {
    await expect(read(`${VERTICES}f${' 1 2 3'.repeat(40_000)}`)).rejects.toThrow('120,000 corners in one face');
  });
});

describe('materials', () => {
  const PICTURES = { 'a.png': '', 'a_normal.png': '', 'my maps\\a  b.png': '', '1 #2.png': '', 'sub/a.png': '' };
  const USER = `${VERTICES}usemtl m\nf 1 2 3`;
  const materialOf = async (keys, header = '') =>
    (await read(`mtllib a.mtl\n${USER}`, { ...PICTURES, 'a.mtl': `${header}\nnewmtl m\n${keys}` })).material;
  const texture = 'a.png';

  test.each([
    ['map_Kd my maps\\a  b.png', { color: { texture: 'my maps\\a  b.png' } }],
    ['map_Kd -s 2 2 1 a.png', { color: { texture, scale: [2, 2], offset: [0, -1] } }],
    ['map_Kd -o 0,5 0.25 -clamp on "a.png" # wood', { color: { texture, offset: [0.5, -0.25], wrap: 'clamp' } }],
    ['map_Kd -blendu off -mm 0 1 1 #2.png', { color: { texture: '1 #2.png' } }],
    ['Kd 1 0.5 0\nmap_Kd a.png', { color: { texture, factor: [1, 0.5, 0] } }],
    ['Kd 1 0.5 0\nmap_Kd missing.png', { color: [1, 0.5, 0] }],
    ['map_d -imfchan m a.png\nmap_Ke a.png', { opacity: { texture, channel: 'a' }, emission: { texture } }],
    ['Ns 90\nmap_Ks a.png\nmap_Ns a.png', { specular: { texture }, shininess: { texture, factor: 90 } }],
    ['norm a.png -bm 2', { normal: { texture, strength: 2 } }],
    ['bump -bm 0.5 a.png', { bump: { texture, strength: 0.5 } }],
    ['bump a_normal.png', { normal: { texture: 'a_normal.png' } }],
    ['Pr 0.2\nmap_Pm a.png', { model: 'pbr', roughness: 0.2, metallic: { texture } }],
    ['Ka 20 20 20\nKd 1 1 1', { emission: [20, 20, 20] }],
    ['Tr 0.25', { opacity: 0.75 }],
    ['illum 7\nNi 1.33', { transmission: 1, ior: 1.33 }],
  ])('%j', async (keys, material) => {
    expect(await materialOf(keys)).toMatchObject(material);
  });

  test("exporters' placeholders do not blacken, hide or wash out a surface", async () => {
    const material = await materialOf('Kd 0 0 0\nmap_Kd a.png\nTr 1\nKs 1 1 1\nNs 0\nKa 1 1 1');
    expect(material).toEqual({ model: 'lambert', color: { texture }, vertexColors: false });
  });

  test("Blender's keys give its material back", async () => {
    const material = await materialOf('Ns 250\nKa 0.75 0.75 0.75\nillum 3\nmap_Bump a.png', '# Blender 4.2 MTL File');
    expect(material).toEqual({ model: 'pbr', roughness: 0.5, metallic: 0.75, normal: { texture, strength: 1 } });
  });

  test('maps lie beside their MTL file, and a missing one is a warning', async () => {
    const beside = { ...PICTURES, 'sub/b c.mtl': 'newmtl m\nmap_Kd a.png' };
    const { material, warnings } = await read(`mtllib gone.mtl sub/b\\ c.mtl\n${USER}`, beside);
    expect(material.color).toEqual({ texture: 'sub/a.png' });
    expect(warnings).toEqual([expect.stringContaining('gone.mtl')]);
  });

  test.each(WAYS_OF_SAVING)('%s changes nothing', async (_, save) => {
    const beside = { 'a.mtl': save('newmtl é\nKd 0.5 0.25 1\n') };
    expect((await read(`mtllib a.mtl\n${USER.replace('l m', 'l é')}`, beside)).material.color).toEqual([0.5, 0.25, 1]);
  });
});

describe('properties', () => {
  test('triangles survive a round trip', async () => {
    const property = fc.asyncProperty(triangleSoups, async (soup) => {
      const text = soup.map(
        (p) => `${[0, 3, 6].map((at) => `v ${p.slice(at, at + 3).join(' ')}\n`).join('')}f -3 -2 -1\n`,
      );
      expect(atCorners((await read(text.join(''))).mesh)).toEqual(soup.flat());
    });
    await fc.assert(property, { seed: 3 });
  });

  test('numbers with exponents are read exactly', async () => {
    const property = fc.asyncProperty(fc.integer(), fc.integer({ min: -30, max: 30 }), async (digits, power) => {
      const text = `${(digits / 1e6).toFixed(6)}E${power}`;
      expect((await read(`v ${text} 0 0`)).mesh.positions[0]).toBe(Number(text));
    });
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });

  test('damaged files give a sound model or an InputError', async () => {
    const mtl = 'newmtl m\nKd 1 1 1\nKs 1 1 1\nNs 9\nd 0.5\nillum 3\nmap_Kd -s 2 2 -o 1 a.png\nnorm -bm 2 a.png\n';
    const property = fc.asyncProperty(damaged(EVERYTHING), damaged(mtl), (obj, library) =>
      expectSoundOrRefused(read(obj, { 'a.mtl': library, 'a.png': '' })),
    );
    await fc.assert(property, { seed: 5, numRuns: 500 });
  });
});
