import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { InputError } from '../../errors.ts';
import { decodeText } from '../text.ts';

const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** Splits a GLB into its chunks, or takes the whole file as JSON. The content decides, not the name. */
export function readContainer(bytes: Uint8Array, file: string): { json: unknown; binary?: Uint8Array } {
  if (tagAt(bytes, 0) !== 'glTF') return { json: parseJson(bytes, file) };
  const chunks = readChunks(bytes, file);
  const json = chunks.get('JSON');
  if (!json) throw new InputError('has no JSON chunk', { file, at: `byte ${HEADER_BYTES}` });
  return { json: parseJson(json, file), binary: chunks.get('BIN\0') };
}

const tagAt = (bytes: Uint8Array, offset: number): string => String.fromCharCode(...bytes.subarray(offset, offset + 4));

function readChunks(bytes: Uint8Array, file: string): Map<string, Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const need = (end: number, what: string, offset: number): void => {
    if (end <= bytes.length) return;
    const cause = `is cut off: ${what} needs ${end} bytes, but the file has ${bytes.length}`;
    throw new InputError(cause, { file, at: `byte ${offset}` });
  };
  need(HEADER_BYTES, 'its header', 0);
  const version = view.getUint32(4, true);
  if (version !== 2) throw new InputError(`is glTF ${version}; only 2.0 can be opened`, { file, at: 'byte 4' });
  const length = view.getUint32(8, true);
  need(length, 'its content', 8);

  const chunks = new Map<string, Uint8Array>();
  for (let offset = HEADER_BYTES; offset + CHUNK_HEADER_BYTES <= length && chunks.size < 2; ) {
    const start = offset + CHUNK_HEADER_BYTES;
    const end = start + view.getUint32(offset, true);
    need(end, 'a chunk', offset);
    chunks.set(tagAt(bytes, offset + 4), bytes.subarray(start, end));
    offset = end;
  }
  return chunks;
}

function parseJson(bytes: Uint8Array, file: string): unknown {
  // Some exporters pad the chunk with zeros, where the format asks for spaces.
  const text = decodeText(bytes).replace(/\0{1,3}$/, '');
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxError(text, file);
  }
}

/** JSON.parse is fast, but where it failed is worded differently by each engine. */
function syntaxError(text: string, file: string): InputError {
  if (!text.trimStart().startsWith('{')) {
    return new InputError('is not glTF: it starts with neither "glTF" nor "{"', { file, line: 1 });
  }
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    return new InputError('is nested too deeply', { file });
  }
  const [first] = errors;
  if (!first) return new InputError('is not valid JSON', { file });
  const lines = text.slice(0, first.offset).split('\n');
  const fault = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
  const isCut = first.offset + first.length >= text.trimEnd().length && !text.trimEnd().endsWith('}');
  return new InputError(`${isCut ? 'is cut off' : 'not valid JSON'}: ${fault.toLowerCase()}`, {
    file,
    line: lines.length,
    column: lines[lines.length - 1].length + 1,
  });
}
