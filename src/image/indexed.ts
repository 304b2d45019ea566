export interface Indexed {
  /** RGBA bytes, the most transparent first. */
  readonly colors: number[][];
  readonly indices: Uint8Array;
}

/** A picture as a table of colours and a place in it for each pixel, or null if it has more than 256. */
export function indexColors(rgba: Uint8ClampedArray): Indexed | null {
  const view = new DataView(rgba.buffer, rgba.byteOffset, rgba.byteLength);
  const wordAt = (pixel: number): number => view.getUint32(4 * pixel, true);
  const pixels = rgba.length / 4;
  const seen = new Set<number>();
  for (let pixel = 0; pixel < pixels; pixel++) if (seen.add(wordAt(pixel)).size > 256) return null;

  const words = [...seen].sort((a, b) => a - b);
  const places = new Map(words.map((word, index) => [word, index]));
  return {
    colors: words.map((word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 255)),
    indices: new Uint8Array(pixels).map((_, pixel) => places.get(wordAt(pixel)) ?? 0),
  };
}

/** Indices of `depth` bits each, from the top of a byte down. Each row starts a new byte. */
export function packIndices(indices: Uint8Array, width: number, depth: number): Uint8Array {
  const stride = Math.ceil((width * depth) / 8);
  const packed = new Uint8Array((stride * indices.length) / width);
  for (let pixel = 0; pixel < indices.length; pixel++) {
    const bit = (pixel % width) * depth;
    packed[Math.floor(pixel / width) * stride + (bit >> 3)] |= indices[pixel] << (8 - depth - (bit & 7));
  }
  return packed;
}
