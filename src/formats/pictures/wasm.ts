import { platform } from '#platform';

export interface Decoder {
  decode(bytes: Uint8Array, turnUpright?: boolean): ImageData | null;
}

export interface Encoder {
  encode(rgba: Uint8ClampedArray, width: number, height: number, options: object): Uint8Array | null;
}

interface CodecOptions {
  wasmBinary?: ArrayBuffer;
  printErr(line: string): void;
}

/**
 * Starts a codec afresh, since one that has met a damaged file is unusable, and none gives memory back.
 * In a page it fetches its own `binary`; Node cannot fetch a file, so there it is handed over.
 */
export async function startCodec<Codec>(
  factory: (options: CodecOptions) => Promise<Codec>,
  binary: string,
  printErr: (line: string) => void = () => {},
): Promise<Codec> {
  if (!import.meta.url.startsWith('file:')) return factory({ printErr });
  const bytes = await platform.files.read(import.meta.resolve(binary));
  return factory({ printErr, wasmBinary: new Uint8Array(bytes).buffer });
}
