import { quote, type Scanner } from '../scanner.ts';

export const TYPE_BYTES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
};
export type Type = keyof typeof TYPE_BYTES;

const TYPES = new Map<string, Type>([
  ...Object.keys(TYPE_BYTES).map((name) => [name, name as Type] as const),
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);
const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;
const [LF, CR] = [10, 13];

export interface Property {
  readonly name: string;
  readonly type: Type;
  /** For a list, the type of its length. */
  readonly lengthType?: Type;
}

export interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
  /** Where the header declares it. */
  readonly line: number;
}

export interface Header {
  readonly format: (typeof FORMATS)[number];
  readonly elements: readonly Element[];
  /** The paths in `TextureFile` comments. */
  readonly textures: readonly string[];
}

/** Leaves the scanner at the first byte of the data. Names come out in lower case. */
export function readHeader(scanner: Scanner): Header {
  if (!scanner.seekWord() || !scanner.accept('ply')) scanner.fail('is not a PLY file: it does not start with "ply"');
  const endsInCr = skipLine(scanner) === CR;
  let format: Header['format'] | undefined;
  const elements: Element[] = [];
  const textures: string[] = [];
  for (; ; scanner.nextLine()) {
    if (scanner.done) scanner.fail('the file is cut off: "end_header" is missing');
    const keyword = scanner.keyword();
    if (keyword === 'end_header') break;
    if (keyword === 'format') format = readFormat(scanner);
    else if (keyword === 'element') elements.push(readElement(scanner));
    else if (keyword === 'property') {
      const element = elements.at(-1) ?? scanner.fail('a property comes before any element');
      element.properties.push(readProperty(scanner));
    } else if (keyword === 'comment' && scanner.more() && scanner.accept('texturefile')) {
      textures.push(scanner.verbatim().replaceAll('"', ''));
    }
  }
  if (!format) scanner.fail('the header has no "format" line');
  // Where lines end in CR alone, a line feed after the last is the first byte of the data.
  if (skipLine(scanner) === LF && endsInCr && scanner.bytes[scanner.at - 2] === CR) scanner.at--;
  return { format, elements, textures };
}

/** Gives the line's last byte. */
function skipLine(scanner: Scanner): number {
  scanner.nextLine();
  return scanner.bytes[scanner.at - 1];
}

function nextWord(scanner: Scanner, what: string): string {
  if (!scanner.more()) scanner.fail(scanner.done ? 'the file is cut off inside its header' : `${what} is missing`);
  return scanner.word().toLowerCase();
}

function readFormat(scanner: Scanner): Header['format'] {
  const word = nextWord(scanner, 'the format');
  return FORMATS.find((name) => name === word) ?? scanner.fail(`${quote(word)} is none of ${FORMATS.join(', ')}`);
}

function readElement(scanner: Scanner): Element {
  const name = nextWord(scanner, "the element's name");
  const count = nextWord(scanner, "the element's count");
  if (!/^\d+$/.test(count)) scanner.fail(`${quote(count)} is not a count`);
  return { name, count: Number(count), properties: [], line: scanner.line };
}

function readProperty(scanner: Scanner): Property {
  const readType = (): Type => {
    const word = nextWord(scanner, "the property's type");
    return TYPES.get(word) ?? scanner.fail(`${quote(word)} is not a type of PLY`);
  };
  const lengthType = scanner.more() && scanner.accept('list') ? readType() : undefined;
  return { lengthType, type: readType(), name: nextWord(scanner, "the property's name") };
}
