import { InputError } from '../../../errors.ts';
import type { AdmitSize } from '../../limits.ts';
import { charsAt, viewOf } from '../bytes.ts';

export const MAGIC = 20000630;
export const SAMPLE_TYPES = ['uint', 'half', 'float'] as const;
export const COMPRESSIONS = [
  'none',
  'RLE',
  'ZIPS',
  'ZIP',
  'PIZ',
  'PXR24',
  'B44',
  'B44A',
  'DWAA',
  'DWAB',
  'HTJ2K',
  'HTJ2K',
];

const [TILED, DEEP, MULTI_PART] = [0x200, 0x800, 0x1000];
const MAX_NAME = 255;

export interface Channel {
  readonly name: string;
  readonly type: (typeof SAMPLE_TYPES)[number];
  /** Bytes in a sample. */
  readonly size: number;
}

export interface Header {
  readonly width: number;
  readonly height: number;
  /** The number of the first row. */
  readonly top: number;
  readonly channels: readonly Channel[];
  readonly compression: string;
  readonly tile?: readonly [number, number];
  /** Where the table of blocks starts. */
  readonly end: number;
}

export function readHeader(bytes: Uint8Array, file: string, admit: AdmitSize): Header {
  const view = viewOf(bytes);
  const flags = view.getUint32(4, true);
  if (flags & (DEEP | MULTI_PART)) {
    throw new InputError(`is a ${flags & DEEP ? 'deep' : 'multi-part'} EXR; save it as one flat picture`, { file });
  }
  const attributes = new Map<string, Uint8Array>();
  let at = 8;
  while (view.getUint8(at) !== 0) {
    const name = nameAt(bytes, at);
    at += name.length + 1;
    at += nameAt(bytes, at).length + 1;
    const end = at + 4 + view.getUint32(at, true);
    attributes.set(name, bytes.subarray(at + 4, end));
    at = end;
  }
  const attribute = (name: string): Uint8Array => {
    const value = attributes.get(name);
    if (!value) throw new Error(`it has no "${name}"`);
    return value;
  };
  const integer = (name: string, index: number): number => viewOf(attribute(name)).getInt32(4 * index, true);

  const [left, top, right, bottom] = [0, 1, 2, 3].map((index) => integer('dataWindow', index));
  const [width, height] = [right - left + 1, bottom - top + 1];
  admit(width, height);
  const tile = flags & TILED ? ([integer('tiles', 0), integer('tiles', 1)] as const) : undefined;
  if (tile && Math.min(...tile) < 1) throw new Error('its tiles are empty');
  const [code] = attribute('compression');
  const compression = COMPRESSIONS[code] ?? `number ${code}`;
  return { width, height, top, channels: channelsIn(attribute('channels'), file), compression, tile, end: at + 1 };
}

function nameAt(bytes: Uint8Array, at: number): string {
  const length = bytes.subarray(at, at + MAX_NAME + 1).indexOf(0);
  if (length < 0) throw new Error(`the name at byte ${at} has no end`);
  return charsAt(bytes, at, length);
}

function channelsIn(list: Uint8Array, file: string): Channel[] {
  const view = viewOf(list);
  const channels: Channel[] = [];
  for (let at = 0; view.getUint8(at) !== 0; at += 16) {
    const name = nameAt(list, at);
    at += name.length + 1;
    const type = SAMPLE_TYPES[view.getUint32(at, true)];
    if (!type) throw new Error(`channel "${name}" has an unknown type`);
    if (view.getInt32(at + 8, true) !== 1 || view.getInt32(at + 12, true) !== 1) {
      throw new InputError(`its channel "${name}" is subsampled; save it as RGB`, { file });
    }
    channels.push({ name, type, size: type === 'half' ? 2 : 4 });
  }
  return channels;
}
