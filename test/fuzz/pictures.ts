import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { decodePicture } from '../../src/formats/decode.ts';
import { encode } from '../../src/formats/encode.ts';
import { crc32 } from '../../src/formats/pictures/bytes.ts';
import type { Dice } from '../support/dice.ts';
import { binary, type Seed, type Target, text } from './target.ts';

const FIXTURES = 'test/formats/fixtures/pictures';
const NOT_READ = ['cmyk.jpg', 'dwaa.exr'];

const linear = Float32Array.from({ length: 4 * 9 * 5 }, (_, i) => (i % 7) / 6);
const IMAGE = { width: 9, height: 5, linear, rgba: Uint8ClampedArray.from(linear, (x) => 255 * x) };
export const PNG = await encode(IMAGE, 'png');

/** Damaged before it is packed and summed, which a checksum cannot tell. */
function pngSeed(depth: number, type: number, interlaced: number): Seed {
  return (dice?: Dice) => {
    const part = (bytes: Uint8Array) => binary(bytes)(dice?.chance(0.3) ? dice : undefined);
    const chunk = (name: string, data: Uint8Array) => {
      const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
      bytes.writeUint32BE(data.length);
      bytes.writeInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
      return bytes;
    };
    return Buffer.concat([
      PNG.subarray(0, 8),
      chunk('IHDR', part(Uint8Array.of(0, 0, 0, 5, 0, 0, 0, 5, depth, type, 0, 0, interlaced))),
      chunk('PLTE', part(new Uint8Array(12))),
      chunk('tRNS', part(new Uint8Array(2))),
      chunk('IDAT', part(deflateSync(part(new Uint8Array(256).fill(1))))),
      chunk('IEND', new Uint8Array()),
    ]);
  };
}

function target(format: string, ...more: Seed[]): Target {
  const fixtures = readdirSync(FIXTURES).filter((name) => name.endsWith(format) && !NOT_READ.includes(name));
  return {
    seeds: async () => [
      binary(await encode(IMAGE, format)),
      ...fixtures.map((name) => binary(readFileSync(`${FIXTURES}/${name}`))),
      ...more,
    ],
    async read(input) {
      const { width, height, texels } = await decodePicture(input, 'picture');
      assert.equal(texels.length, 4 * width * height);
    },
  };
}

export const PICTURE_TARGETS = {
  png: target('png', pngSeed(2, 3, 1), pngSeed(16, 6, 0), pngSeed(8, 0, 1)),
  jpeg: target('jpg'),
  webp: target('webp'),
  exr: target('exr'),
  hdr: target('hdr', text(`#?RADIANCE\nEXPOSURE=2\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 2\n${'abcd'.repeat(4)}`)),
  pfm: target('pfm', text(`Pf\n2 2\n1.0\n${'?abc'.repeat(4)}`)),
  ppm: target('ppm', text('P3\n# two\n2 1\n999\n1 2 3 4 5 6\n'), text('P2 2 1 9 1 2'), text('P5 2 1 65535 abcd')),
};
