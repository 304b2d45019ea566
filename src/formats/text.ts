/** Text as people save it: UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. Lines end in "\n". */
export function decodeText(bytes: Uint8Array): string {
  return decodeNarrow(narrowText(bytes)).replace(/\r\n?/g, '\n');
}

/** For readers that scan bytes: the text with one byte for each ASCII character, and no byte-order mark. */
export function narrowText(bytes: Uint8Array): Uint8Array {
  const [a, b, c] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return bytes.subarray(3);
  const isLittle = (a === 0xff && b === 0xfe) || (a > 0 && b === 0);
  const isBig = (a === 0xfe && b === 0xff) || (a === 0 && b > 0);
  if (!isLittle && !isBig) return bytes;
  return new TextEncoder().encode(new TextDecoder(isLittle ? 'utf-16le' : 'utf-16be').decode(bytes));
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Decodes any part of what `narrowText` gave. */
export function decodeNarrow(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}
