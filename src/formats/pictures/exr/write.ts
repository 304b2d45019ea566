import type { Film } from '../../../image/image.ts';
import { joinBytes, viewOf } from '../bytes.ts';
import { COMPRESSIONS, MAGIC, SAMPLE_TYPES } from './header.ts';
import { zip } from './zip.ts';

const VERSION = 2;
const BLOCK_ROWS = 16;
/** The format wants them in alphabetical order. */
const CHANNELS = [...'ABGR'];

const integers = (...values: number[]): Uint8Array => new Uint8Array(Uint32Array.from(values).buffer);
const floats = (...values: number[]): Uint8Array => new Uint8Array(Float32Array.from(values).buffer);
const text = (name: string): Uint8Array => new TextEncoder().encode(`${name}\0`);
const attribute = (name: string, type: string, value: Uint8Array): Uint8Array =>
  joinBytes([text(name), text(type), integers(value.length), value]);

/** Full floats, since depths and ids do not survive as halves. */
export function writeExr(film: Film): Uint8Array<ArrayBuffer> {
  const header = headerOf(film);
  const blocks = Array.from({ length: Math.ceil(film.height / BLOCK_ROWS) }, (_, i) => blockAt(film, i * BLOCK_ROWS));
  const table = new Uint8Array(8 * blocks.length);
  let at = header.length + table.length;
  for (const [index, block] of blocks.entries()) {
    viewOf(table).setBigUint64(8 * index, BigInt(at), true);
    at += block.length;
  }
  return joinBytes([header, table, ...blocks]);
}

function headerOf({ width, height }: Film): Uint8Array {
  const channels = CHANNELS.flatMap((name) => [text(name), integers(SAMPLE_TYPES.indexOf('float'), 0, 1, 1)]);
  const window = integers(0, 0, width - 1, height - 1);
  return joinBytes([
    integers(MAGIC, VERSION),
    attribute('channels', 'chlist', joinBytes([...channels, text('')])),
    attribute('compression', 'compression', Uint8Array.of(COMPRESSIONS.indexOf('ZIP'))),
    attribute('dataWindow', 'box2i', window),
    attribute('displayWindow', 'box2i', window),
    attribute('lineOrder', 'lineOrder', Uint8Array.of(0)),
    attribute('pixelAspectRatio', 'float', floats(1)),
    attribute('screenWindowCenter', 'v2f', floats(0, 0)),
    attribute('screenWindowWidth', 'float', floats(1)),
    text(''),
  ]);
}

function blockAt({ width, height, linear }: Film, top: number): Uint8Array {
  const rows = Math.min(BLOCK_ROWS, height - top);
  const samples = new Float32Array(4 * width * rows);
  for (let y = top, to = 0; y < top + rows; y++) {
    for (const name of CHANNELS) {
      const from = 4 * y * width + 'RGBA'.indexOf(name);
      for (let x = 0; x < width; x++) samples[to++] = linear[from + 4 * x];
    }
  }
  const raw = new Uint8Array(samples.buffer);
  const packed = zip(raw);
  const stored = packed.length < raw.length ? packed : raw;
  return joinBytes([integers(top, stored.length), stored]);
}
