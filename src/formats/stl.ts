import { describeAt, InputError } from '../errors.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { sequence } from '../geometry/triangles.ts';
import type { Model } from '../scene/scene.ts';
import { checkCount, MAX_COUNTS } from './limits.ts';
import { List } from './list.ts';
import type { ReadContext } from './models.ts';
import { quote, Scanner } from './scanner.ts';
import { narrowText } from './text.ts';
import { triangulate } from './triangulate.ts';
import { keepFinite, linearizeColors } from './vertices.ts';

const COUNT_AT = 80;
const FACETS_AT = 84;
/** A normal, three vertices, and two bytes that may hold a colour. */
const FACET_BYTES = 50;
const COLOR_FLAG = 0x8000;
/** Words that say nothing new. */
const FILLERS = ['outer', 'loop', 'endfacet'];

/** The facets' normals are often zero or wrong, so they are left to be made from the vertices. */
export async function readStl(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { positions, colors } = isText(bytes, view)
    ? { positions: readText(new Scanner(bytes, context.file)), colors: undefined }
    : readBinary(view, context);
  const whole: Mesh = { positions, indices: sequence(positions.length / 3), ...(colors && { colors }) };
  const [mesh] = keepFinite([whole], context);
  return { parts: [{ mesh, material: 'default' }], materials: { default: colors ? { color: 1 } : {} } };
}

/** A binary header may start with "solid" too, so the size decides, and then bytes that no text has. */
function isText(bytes: Uint8Array, view: DataView): boolean {
  if (bytes.length >= FACETS_AT && bytes.length === FACETS_AT + FACET_BYTES * view.getUint32(COUNT_AT, true)) {
    return false;
  }
  const start = bytes.subarray(0, 512);
  const isWide = narrowText(start).buffer !== start.buffer;
  if (isWide) return /^\s*solid/i.test(new TextDecoder().decode(narrowText(start)));
  return start.subarray(COUNT_AT).every((byte) => byte > 8) || /facet\s+normal/i.test(new TextDecoder().decode(start));
}

function readBinary(view: DataView, { file, warn }: ReadContext): Pick<Mesh, 'positions' | 'colors'> {
  const size = view.byteLength;
  if (size < FACETS_AT) throw new InputError('is cut off inside its header', { file, at: `byte ${size}` });
  const room = (size - FACETS_AT) / FACET_BYTES;
  // A program that streams its facets may never go back to count them.
  const count = view.getUint32(COUNT_AT, true) || (Number.isInteger(room) ? room : 0);
  const place = { file, at: `byte ${COUNT_AT}` };
  const mismatch = `declares ${count} triangles, but holds ${Math.floor(room)}`;
  if (count > room) throw new InputError(`${mismatch}; it is cut off, or is not an STL file`, place);
  if (count + 1 <= room) warn(describeAt(place, `${mismatch}; the rest is ignored`));
  checkCount('triangles', count, place);

  const positions = new Float32Array(9 * count);
  const words = new Uint16Array(count);
  for (let facet = 0, at = FACETS_AT; facet < count; facet++, at += FACET_BYTES) {
    for (let i = 0; i < 9; i++) positions[9 * facet + i] = view.getFloat32(at + 12 + 4 * i, true);
    words[facet] = view.getUint16(at + 48, true);
  }
  return { positions, colors: facetColors(words, new Uint8Array(view.buffer, view.byteOffset, FACETS_AT)) };
}

/**
 * A facet's word has five bits a channel. After "COLOR=" and the model's colour in the header (Materialise), red is
 * lowest and the flag asks for the model's colour. Otherwise (VisCAM), blue is lowest and the flag marks a colour.
 */
function facetColors(words: Uint16Array, header: Uint8Array): Float32Array | undefined {
  const mark = String.fromCharCode(...header).indexOf('COLOR=');
  const isMaterialise = mark >= 0;
  // Words that are all zero or all ones are padding.
  const areUsed = words.some((word) => word !== 0 && word !== 0xffff);
  const hasOwn = (word: number): boolean => areUsed && word < COLOR_FLAG === isMaterialise;
  if (!isMaterialise && !words.some(hasOwn)) return undefined;
  const base = isMaterialise ? header.subarray(mark + 6, mark + 9) : [231, 231, 231];
  const shifts = isMaterialise ? [0, 5, 10] : [10, 5, 0];
  const colors = new Float32Array(12 * words.length).fill(255);
  words.forEach((word, facet) => {
    for (let channel = 0; channel < 3; channel++) {
      const value = hasOwn(word) ? Math.round((((word >> shifts[channel]) & 31) * 255) / 31) : base[channel];
      for (let corner = 0; corner < 3; corner++) colors[12 * facet + 4 * corner + channel] = value;
    }
  });
  return linearizeColors(colors, 255);
}

function readText(scanner: Scanner): Float64Array {
  const positions = new List(Float64Array);
  const loop: number[] = [];
  if (!scanner.seekWord() || !scanner.keyword().startsWith('solid')) {
    scanner.fail('is not an STL file: it is text, but does not start with "solid"');
  }
  let isClosed = false;
  for (scanner.nextLine(); scanner.seekWord(); ) {
    if (scanner.accept('vertex')) {
      for (let axis = 0; axis < 3; axis++) loop.push(scanner.number());
    } else if (scanner.accept('facet')) {
      if (loop.length > 0) scanner.fail('the facet before this one has no "endloop"');
      isClosed = false;
      skipNormal(scanner);
    } else if (scanner.accept('endloop') || acceptApart(scanner, 'loop')) {
      addLoop(loop, positions, scanner);
      loop.length = 0;
    } else if (!FILLERS.some((word) => scanner.accept(word))) {
      const word = scanner.word();
      isClosed = /^endsolid/i.test(word) || (/^end$/i.test(word) && scanner.more() && scanner.accept('solid'));
      if (!isClosed && !/^(solid|color$|end$)/i.test(word)) scanner.fail(`${quote(word)} is not a word of STL`);
      scanner.nextLine();
    }
  }
  if (!isClosed || loop.length > 0) scanner.fail('the file is cut off: "endsolid" is missing');
  return positions.toArray();
}

/** Some programs write "end loop". */
function acceptApart(scanner: Scanner, word: string): boolean {
  const { at } = scanner;
  if (scanner.accept('end') && scanner.more() && scanner.accept(word)) return true;
  scanner.at = at;
  return false;
}

function skipNormal(scanner: Scanner): void {
  if (!scanner.more() || !scanner.accept('normal')) return;
  for (let axis = 0; axis < 3 && scanner.more(); axis++) scanner.number();
}

function addLoop(loop: number[], positions: List<Float64Array>, scanner: Scanner): void {
  const count = loop.length / 3;
  if (count < 3) scanner.fail(`a facet needs 3 vertices, but this has ${count}`);
  if (count > 3) checkCount('corners in one face', count, scanner.place);
  const values = count === 3 ? loop : triangulate(loop).flatMap((corner) => loop.slice(3 * corner, 3 * corner + 3));
  for (const value of values) positions.push(value);
  if (positions.length > 9 * MAX_COUNTS.triangles) checkCount('triangles', positions.length / 9, scanner.place);
}
