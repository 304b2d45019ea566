import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { materialSchema } from '../../src/scene/schema/materials.ts';

export const bytesOf = (content) => (typeof content === 'string' ? Buffer.from(content) : content);

/** Runs a reader on its own. `beside` holds the other files; a picture's texture is its path. */
export async function readWith(reader, content, beside = {}) {
  const warnings = [];
  const model = await reader(bytesOf(content), {
    file: 'model',
    warn: (message) => warnings.push(message),
    picture: async (path) => (path in beside ? path : undefined),
    async readBeside(file) {
      if (!Object.hasOwn(beside, file)) throw new InputError('no such file', { file });
      return bytesOf(beside[file]);
    },
  });
  return { ...model, warnings, mesh: model.parts[0].mesh, material: model.materials[model.parts[0].material] };
}

/** An attribute's values, corner by corner. */
export const atCorners = (mesh, name = 'positions', size = 3, indices = mesh.indices) =>
  [...indices].flatMap((index) => [...mesh[name].subarray(size * index, size * index + size)]);

/** Of triangles in the plane z = 0; negative for those that run clockwise. */
export function signedAreas(mesh) {
  const p = atCorners(mesh);
  return Array.from({ length: p.length / 9 }, (_, triangle) => {
    const [ax, ay, , bx, by, , cx, cy] = p.slice(9 * triangle);
    return ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  });
}

export const closeTo = (values) => values.map((value) => expect.closeTo(value, 3));

export const WAYS_OF_SAVING = Object.entries({
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'unmarked UTF-16': (text) => Buffer.from(text, 'utf16le'),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'upper case': (text) => text.toUpperCase(),
  'decimal commas': (text) => text.replace(/(\d)\.(\d)/g, '$1,$2'),
  'blank lines and indents': (text) => `\n${text.replaceAll('\n', ' \n\n  ')}`,
  'no last line end': (text) => text.trimEnd(),
});

export const triangleSoups = fc.array(
  fc.array(
    fc.float({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    { minLength: 9, maxLength: 9 },
  ),
  { minLength: 1, maxLength: 6 },
);

const WORDS = ['-1', '0', '4294967295', '1e999', '1e300', 'nan', '\n', ' ', '/', '\\\n', '#', '0.5', '__proto__'];

/** The sample with some bytes replaced, and perhaps cut off. */
export function damaged(sample) {
  const bytes = bytesOf(sample);
  const noise = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom(...WORDS).map(bytesOf));
  const edits = fc.array(fc.tuple(fc.nat(bytes.length), fc.option(fc.nat(4), { freq: 2 }), noise), { maxLength: 3 });
  return fc.tuple(edits, fc.option(fc.nat(bytes.length), { freq: 2, nil: undefined })).map(([list, end]) => {
    let result = bytes;
    for (const [at, removed, added] of list) {
      result = Buffer.concat([result.subarray(0, at), added, result.subarray(at + (removed ?? added.length))]);
    }
    return result.subarray(0, end);
  });
}

export async function expectSoundOrRefused(reading) {
  const model = await reading.catch((error) => error);
  if (model instanceof InputError) {
    expect(model.place.file).toBe('model');
    return;
  }
  if (model instanceof Error) throw model;
  for (const { mesh, material } of model.parts) {
    const used = [...mesh.indices, ...(mesh.lines ?? []), ...(mesh.points ?? [])];
    expect(used.length > 0 && used.every((index) => 3 * index < mesh.positions.length)).toBe(true);
    expect([...mesh.positions, ...(mesh.colors ?? [])].every(Number.isFinite)).toBe(true);
    materialSchema.parse(model.materials[material]);
  }
}
