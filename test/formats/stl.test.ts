import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readStl } from '../../src/formats/stl.ts';
import { atCorners, damaged, expectSoundOrRefused, readWith, triangleSoups, WAYS_OF_SAVING } from './read-model.ts';

const read = (stl) => readWith(readStl, stl);
const TRIANGLE = [0, 0, 0, 1.5, 0, 0, 0, 1, 0];

function text(soup) {
  const vertices = (p) => [0, 3, 6].map((at) => `vertex ${p.slice(at, at + 3).join(' ')}\n`).join('');
  const facets = soup.map((p) => `facet normal 0 0 1\nouter loop\n${vertices(p)}endloop\nendfacet\n`);
  return `solid café vertex\n${facets.join('')}endsolid café vertex\n`;
}

function binary(soup, header = '', word = 0) {
  const bytes = Buffer.alloc(84 + 50 * soup.length);
  bytes.write(header, 'latin1');
  bytes.writeUInt32LE(soup.length, 80);
  for (const [facet, p] of soup.entries()) {
    for (const [i, value] of p.entries()) bytes.writeFloatLE(value, 96 + 50 * facet + 4 * i);
    bytes.writeUInt16LE(word, 132 + 50 * facet);
  }
  return bytes;
}

test.each([text, binary])('triangles survive a round trip (%#)', async (write) => {
  const property = fc.asyncProperty(triangleSoups, async (soup) => {
    expect(atCorners((await read(write(soup))).mesh)).toEqual(soup.flat());
  });
  await fc.assert(property, { seed: 1 });
});

test.each(['', '\r\n'])('a binary header may start with "solid", with %j after the facets', async (tail) => {
  const file = Buffer.concat([binary([TRIANGLE], 'solid part'.padEnd(80)), Buffer.from(tail)]);
  expect(atCorners((await read(file)).mesh)).toEqual(TRIANGLE);
});

test.each([
  ...WAYS_OF_SAVING,
  ['"end" set apart', (stl) => stl.replaceAll('end', 'end ')],
  ['an empty solid first', (stl) => `solid\nendsolid\n${stl}`],
])('%s changes nothing', async (_, save) => {
  expect(atCorners((await read(save(text([TRIANGLE])))).mesh)).toEqual(TRIANGLE);
});

test.each([
  ['', 0x801f, [0, 0, 1, 1]],
  ['COLOR=\0\xff\0\xff', 0x001f, [1, 0, 0, 1]],
  ['COLOR=\0\xff\0\xff', 0x801f, [0, 1, 0, 1]],
  ['', 0x2020, undefined],
])('the header %j and the word %i give the colour %j', async (header, word, color) => {
  const { colors } = (await read(binary([TRIANGLE], header, word))).mesh;
  expect(colors && [...colors.subarray(0, 4)]).toEqual(color);
});

test.each([
  [binary([TRIANGLE, TRIANGLE], 'solid').subarray(0, 150), 'model: byte 80: declares 2 triangles, but holds 1'],
  [binary([TRIANGLE]).fill(255, 80, 84), 'declares 4294967295 triangles'],
  [binary([]), 'has no faces'],
  [text([TRIANGLE]).split('endsolid')[0], 'model:9: the file is cut off'],
  [text([TRIANGLE]).replace('vertex 0 1 0\n', ''), 'model:6: a facet needs 3 vertices'],
  [text([TRIANGLE]).replace('1.5', 'x'), 'model:5: "x" is not a number'],
  ['v 0 0 0\n'.repeat(20), 'is not an STL file'],
])('a bad file is refused (%#)', async (file, message) => {
  await expect(read(file)).rejects.toThrow(message);
});

test.each([text, binary])('a damaged file gives a sound model or an InputError (%#)', async (write) => {
  const property = fc.asyncProperty(damaged(write([TRIANGLE, TRIANGLE])), (bytes) => expectSoundOrRefused(read(bytes)));
  await fc.assert(property, { seed: 2, numRuns: 300 });
});
