import { BufferUtils } from '@gltf-transform/core';
import { InputError, type Place } from '../../errors.ts';
import { checkCount, MAX_FILE_BYTES } from '../limits.ts';
import type { ReadContext } from '../models.ts';
import { COMPONENT_BYTES, type GltfJson, TYPE_WIDTHS } from './schema.ts';

type View = GltfJson['bufferViews'][number];

/** Compressed and sparse data grow when they are read, but a few bytes must not claim gigabytes. */
const MOST_GROWTH = 1000;
const FREE_BYTES = 2 ** 24;

export const isDataUri = (uri: string): boolean => /^data:/i.test(uri);

export function dataOf(uri: string, place: Place): Uint8Array {
  try {
    return BufferUtils.createBufferFromDataURI(uri);
  } catch {
    throw new InputError('is not a valid data URI', place);
  }
}

/** Not every exporter escapes its paths, so a stray "%" stands for itself. */
export function pathOf(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** The bytes of each buffer. One that only stands behind compressed views is left empty. */
export async function readBuffers(
  json: GltfJson,
  binary: Uint8Array | undefined,
  context: ReadContext,
): Promise<Uint8Array[]> {
  const needed = new Set(json.bufferViews.map((view) => storedSpan(view).buffer));
  const buffers: Uint8Array[] = [];
  for (const [i, { uri }] of json.buffers.entries()) {
    const place = { file: context.file, at: `buffers[${i}]` };
    if (!needed.has(i)) buffers.push(new Uint8Array());
    else if (uri) buffers.push(isDataUri(uri) ? dataOf(uri, place) : await readNamed(uri, context, place));
    else if (binary) buffers.push(binary);
    else throw new InputError('has no uri, and the file has no binary chunk', place);
  }
  return buffers;
}

async function readNamed(uri: string, context: ReadContext, place: Place): Promise<Uint8Array> {
  try {
    return await context.readBeside(pathOf(uri));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, place) : error;
  }
}

const storedSpan = (view: View): Pick<View, 'buffer' | 'byteOffset' | 'byteLength'> =>
  view.extensions?.EXT_meshopt_compression ?? view;

function decodedLength(view: View): number {
  const packed = view.extensions?.EXT_meshopt_compression;
  return packed ? packed.count * packed.byteStride : view.byteLength;
}

/** Checks that views lie in their buffers and accessors in their views, and that all will fit in memory. */
export function checkRanges(json: GltfJson, buffers: readonly Uint8Array[], file: string): void {
  const stored = buffers.reduce((sum, { length }) => sum + length, 0);
  let total = 0;
  const reserve = (bytes: number, at: string): void => {
    total += bytes;
    if (total > 2 * MAX_FILE_BYTES) {
      throw new InputError(`the data unpack to more than the limit of ${(2 * MAX_FILE_BYTES) / 1e9} GB`, { file, at });
    }
    if (total > FREE_BYTES + MOST_GROWTH * stored) {
      throw new InputError(`asks for ${total} bytes of data, but the buffers hold only ${stored}`, { file, at });
    }
  };

  for (const [i, view] of json.bufferViews.entries()) {
    const at = `bufferViews[${i}]`;
    const { buffer, byteOffset, byteLength } = storedSpan(view);
    const [end, length] = [byteOffset + byteLength, buffers[buffer].length];
    if (end > length) {
      const { uri, byteLength: promised } = json.buffers[buffer];
      const name = uri && !isDataUri(uri) ? pathOf(uri) : `buffers[${buffer}]`;
      const state = length < promised ? 'is cut off after' : 'has only';
      throw new InputError(`ends at byte ${end}, but ${name} ${state} ${length} bytes`, { file, at });
    }
    if (view.extensions?.EXT_meshopt_compression) reserve(decodedLength(view), at);
  }

  const checkFit = (
    from: { bufferView?: number; byteOffset: number },
    count: number,
    bytes: number,
    at: string,
  ): void => {
    if (from.bufferView === undefined || count === 0) return;
    const view = json.bufferViews[from.bufferView];
    const end = from.byteOffset + (count - 1) * (view.byteStride ?? bytes) + bytes;
    if (end <= decodedLength(view)) return;
    const cause = `a count of ${count} needs ${end} bytes, but bufferViews[${from.bufferView}] has ${decodedLength(view)}`;
    throw new InputError(cause, { file, at });
  };

  for (const [i, accessor] of json.accessors.entries()) {
    const at = `accessors[${i}]`;
    const { count, sparse } = accessor;
    const bytes = COMPONENT_BYTES[accessor.componentType] * TYPE_WIDTHS[accessor.type];
    checkFit(accessor, count, bytes, at);
    if (sparse) {
      checkFit(sparse.indices, sparse.count, COMPONENT_BYTES[sparse.indices.componentType], `${at}.sparse.indices`);
      checkFit(sparse.values, sparse.count, bytes, `${at}.sparse.values`);
    }
    checkCount('vertices', count, { file, at });
    reserve(count * bytes, at);
  }
}
