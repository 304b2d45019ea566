import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPly } from '../../src/formats/ply/ply.ts';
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

const read = (ply, beside?) => readWith(readPly, ply, beside);
const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const XYZ = ['float x', 'float y', 'float z'];
const RGB = ['uchar red', 'uchar green', 'uchar blue'];
const INDICES = 'list uchar int vertex_indices';
const SQUARE = ['vertex', XYZ, ['0 0 0', '1.5 0 0', '0 1 0', '1.5 1 0']];
const TRIANGLE = ['face', [INDICES], ['3 0 1 2']];
const WRITERS = {
  uchar: ['Uint8', 1],
  short: ['Int16', 2],
  int: ['Int32', 4],
  float: ['Float32', 4],
  double: ['Float64', 8],
};

/** An element is its name, its properties, and its rows as text. */
function ply(format, elements, { end = '\n', comments = [] } = {}) {
  const declared = elements.flatMap(([name, properties, rows]) => [
    `element ${name} ${rows.length}`,
    ...properties.map((property) => `property ${property}`),
  ]);
  const header = ['ply', `format ${format} 1.0`, ...comments, ...declared, 'end_header', ''].join(end);
  if (format === 'ascii') return header + elements.flatMap(([, , rows]) => rows.map((row) => row + end)).join('');
  const chunks = [Buffer.from(header)];
  for (const [, properties, rows] of elements) {
    for (const values of rows.map((row) => row.split(' ').map(Number))) {
      const put = (type) => {
        const view = new DataView(new ArrayBuffer(WRITERS[type][1]));
        view[`set${WRITERS[type][0]}`](0, values[0], format.includes('little'));
        chunks.push(Buffer.from(view.buffer));
        return values.shift();
      };
      for (const [type, lengthType, itemType] of properties.map((property) => property.split(' '))) {
        if (type !== 'list') put(type);
        else for (let left = put(lengthType); left > 0; left--) put(itemType);
      }
    }
  }
  return Buffer.concat(chunks);
}

test.each(FORMATS)('%s: triangles survive a round trip, past what is unknown', async (format) => {
  const property = fc.asyncProperty(triangleSoups, async (soup) => {
    const vertices = soup.flatMap((p) => [0, 3, 6].map((at) => `-7 ${p.slice(at, at + 3).join(' ')}`));
    const faces = soup.map((_, i) => `3 ${3 * i} ${3 * i + 1} ${3 * i + 2}`);
    const file = ply(format, [
      ['camera', ['list short float lens'], ['2 1 1']],
      ['face', [INDICES], faces],
      ['vertex', ['short quality', 'double x', 'float y', 'float z'], vertices],
    ]);
    expect(atCorners((await read(file)).mesh)).toEqual(soup.flat());
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test.each(['\n', '\r\n', '\r'])('data may start with a line feed after a header with %j', async (end) => {
  const file = ply(FORMATS[1], [['vertex', ['uchar x', 'uchar y', 'uchar z'], ['10 13 32']]], { end });
  expect([...(await read(file)).mesh.positions]).toEqual([10, 13, 32]);
});

test.each(WAYS_OF_SAVING)('%s changes nothing', async (_, save) => {
  const { mesh } = await read(save(ply('ascii', [SQUARE, TRIANGLE], { comments: ['comment café'] })));
  expect(atCorners(mesh)).toEqual([0, 0, 0, 1.5, 0, 0, 0, 1, 0]);
});

test('strips keep their winding, restart at -1, and lose their joints', async () => {
  const strips = ['tristrips', ['list int int vertex_indices'], ['9 0 1 2 3 -1 0 1 2 2']];
  expect(signedAreas((await read(ply(FORMATS[2], [SQUARE, strips]))).mesh)).toEqual([0.75, 0.75, 0.75]);
});

test.each([
  [RGB, '255 128 0', [1, 0.2159, 0, 1]],
  [RGB, '1 1 1', [0.0003, 0.0003, 0.0003, 1]],
  [[...RGB, 'uchar alpha'], '255 128 0 51', [1, 0.2159, 0, 0.2]],
  [[...RGB, 'uchar alpha'], '255 128 0 0', [1, 0.2159, 0, 1]],
  [['float r', 'float g', 'float b'], '1 0.50196 0', [1, 0.2159, 0, 1]],
])('a cloud with %j of %s', async (properties, values, color) => {
  const { mesh } = await read(
    ply('ascii', [
      ['vertex', [...XYZ, ...properties], [`0 0 0 ${values}`]],
      ['face', [], []],
    ]),
  );
  expect([...mesh.points]).toEqual([0]);
  expect([...mesh.colors]).toEqual(closeTo(color));
});

test('faces have colours of their own', async () => {
  const { mesh } = await read(
    ply('ascii', [SQUARE, ['face', [INDICES, ...RGB], ['3 0 1 2 255 0 0', '3 2 1 3 0 0 255']]]),
  );
  expect(atCorners(mesh, 'colors', 4).filter((_, at) => at % 4 === 0)).toEqual([1, 1, 1, 0, 0, 0]);
});

test("the vertices' UVs are turned to start at the top", async () => {
  const vertices = ['vertex', [...XYZ, 'float s', 'float t'], ['0 0 0 0 0', '1 0 0 1 0', '0 1 0 0 0.75']];
  expect([...(await read(ply('ascii', [vertices, TRIANGLE]))).mesh.uvs]).toEqual([0, 1, 1, 1, 0, 0.25]);
});

const TEXTURED = [
  SQUARE,
  ['face', [INDICES, 'list uchar float texcoord', 'int texnumber'], ['3 0 1 2 6 0 0 1 0 0 1 1', '4 0 1 3 2 0 0']],
  ['edge', ['int vertex1', 'int vertex2'], ['0 3']],
];

test('faces choose their UVs and their texture, and edges are lines', async () => {
  const comments = ['comment TextureFile a.png', 'comment TextureFile  b c.png '];
  const { mesh, material, parts } = await read(ply(FORMATS[1], TEXTURED, { comments }), { 'b c.png': '' });
  expect(atCorners(mesh, 'uvs', 2)).toEqual([0, 1, 1, 1, 0, 0]);
  expect(material.color).toEqual({ texture: 'b c.png' });
  expect([...parts[2].mesh.lines]).toEqual([0, 3]);
});

test('a point that is not finite is dropped with a warning', async () => {
  const { mesh, warnings } = await read(ply('ascii', [['vertex', XYZ, ['nan nan nan', '1 2 3']]]));
  expect([...mesh.points]).toEqual([1]);
  expect(warnings).toEqual([expect.stringContaining('dropped 1')]);
});

test.each([
  ['3 0 1 2', '3 0 1 4', 'model:14: there is no vertex 4'],
  ['3 0 1 2', '3 0 1', 'model:14: a number is missing'],
  ['3 0 1 2', '', 'model:15: the file is cut off after 0 of its 1'],
  ['vertex 4', 'vertex 4000000000', 'model:3: declares 4000000000 of "vertex"'],
  ['float z', 'quad z', 'model:6: "quad" is not a type'],
  ['float z', 'float w', 'model:3: the element "vertex" needs x, y and z'],
  ['end_header', '', '"end_header" is missing'],
  ['ply', 'obj', 'model:1: is not a PLY file'],
])('%j changed to %j is refused', async (from, to, message) => {
  await expect(read(ply('ascii', [SQUARE, TRIANGLE]).replace(from, to))).rejects.toThrow(message);
});

test('a binary file cut anywhere is refused', async () => {
  const file = ply(FORMATS[1], [SQUARE, TRIANGLE]);
  for (let end = 0; end < file.length; end++) await expect(read(file.subarray(0, end))).rejects.toThrow(/^model:/);
});

test.each(FORMATS)('%s: a damaged file gives a sound model or an InputError', async (format) => {
  const file = ply(format, [...TEXTURED, ['tristrips', [INDICES], ['4 0 1 2 3']]]);
  const property = fc.asyncProperty(damaged(file), (bytes) => expectSoundOrRefused(read(bytes)));
  await fc.assert(property, { seed: 2, numRuns: 300 });
});
