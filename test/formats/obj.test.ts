import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { triangulate } from '../../src/formats/triangulate.ts';
import { describeScene } from '../../src/info.ts';
import { load } from '../../src/load.ts';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
const meshOf = async (obj) => (await load({ 'a.obj': obj })).assets.models['a.obj'].parts[0].mesh;

test('a vertex that is not finite costs only its own faces, and one warning', async () => {
  const info = describeScene(await load({ 'a.obj': `${TRIANGLE}v nan 0 0\nf 1 2 4\nf 2 3 4` }));
  expect(info).toMatchObject({ triangles: 1, bounds: { min: [0, 0, 0], max: [1, 1, 0] } });
  expect(info.warnings).toEqual([expect.stringContaining('a.obj:6: dropped 2')]);
});

test.each([
  TRIANGLE.replaceAll('\n', '\r'),
  `\ufeff${TRIANGLE.toUpperCase()}`,
  Buffer.from(`\ufeff${TRIANGLE}`, 'utf16le'),
  TRIANGLE.replace('1 2 3', '-3 \\\r\n-2\t-1 # note'),
])('every way of saving a file gives the same mesh (%#)', async (obj) => {
  expect(await meshOf(obj)).toEqual(await meshOf(TRIANGLE));
});

test('a wrong index names its line', async () => {
  await expect(meshOf(`${TRIANGLE}f 1 2 9`)).rejects.toThrow('a.obj:5: there is no vertex 9');
});

test('a concave face is cut at its dent', () => {
  const dart = [0, 0, 0, 1, 1, 0, 2, 0, 0, 1, 3, 0];
  expect(triangulate(dart).sort()).toEqual([0, 1, 1, 2, 3, 3]);
});

test('numbers are read exactly', async () => {
  const spelling = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    fc.integer().map((n) => (n / 1e5).toFixed(5)),
  );
  await fc.assert(
    fc.asyncProperty(spelling, async (text) => {
      expect((await meshOf(TRIANGLE.replace('0', text))).positions[0]).toBe(Number(text));
    }),
    { seed: 1 },
  );
});

test('a damaged file gives sound indices or an InputError', async () => {
  const noise = fc.string({ unit: fc.constantFrom(...'vfs /\\\n-.0123#') });
  await fc.assert(
    fc.asyncProperty(fc.nat(TRIANGLE.length), noise, async (at, text) => {
      const result = await meshOf(TRIANGLE.slice(0, at) + text + TRIANGLE.slice(at)).catch((error) => error);
      expect(result instanceof InputError || result.indices.every((index) => 3 * index < result.positions.length)).toBe(
        true,
      );
    }),
    { seed: 2, numRuns: 300 },
  );
});
