import { DeviceError } from '../errors.ts';
import { glossTable } from '../prepare/gloss-table.ts';
import { isMicrofacet } from '../prepare/materials.ts';
import { sameItems } from '../prepare/memo.ts';
import type { Frame, PreparedTexture } from '../prepare/prepared.ts';
import type { Gpu } from './gpu.ts';

/** As in common/texture.wgsl. */
const SIDE = 4096;
const MOST_LAYERS = 255;

/** Keeps `texels` in step with the frame: the gloss table if it is needed, then every texture's levels, end to end. */
export class Textures {
  private uploaded: Uint32Array[] | undefined;
  private starts = new Map<Uint32Array, number>();

  constructor(private readonly gpu: Gpu) {}

  /** Whether anything moved. */
  update({ textures, panorama, materials }: Frame): boolean {
    const all = [...textures, ...(panorama ? [panorama.sharp, panorama.blurred] : [])];
    const parts = [...(materials.some(isMicrofacet) ? [glossTable()] : []), ...all.flatMap(({ levels }) => levels)];
    if (this.uploaded && sameItems(parts, this.uploaded)) return false;
    this.uploaded = undefined;

    let words = 0;
    this.starts = new Map();
    for (const part of parts) {
      this.starts.set(part, words);
      words += part.length;
    }
    const texture = this.allocate(words);
    for (const [part, start] of this.starts) this.write(texture, start, part);
    this.uploaded = parts;
    return true;
  }

  startOf({ levels }: PreparedTexture, level = 0): number {
    return this.starts.get(levels[level]) ?? 0;
  }

  private allocate(words: number): GPUTexture {
    const rows = Math.max(Math.ceil(words / SIDE), 1);
    const layers = Math.ceil(rows / SIDE);
    if (layers > MOST_LAYERS) {
      throw new DeviceError(
        `the textures need ${layers} layers of ${SIDE} x ${SIDE} texels, over the limit of ${MOST_LAYERS}`,
      );
    }
    return this.gpu.resources.createTexture('texels', {
      size: [SIDE, Math.min(rows, SIDE), layers],
      format: 'r32uint',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
      textureBindingViewDimension: '2d-array',
    });
  }

  /** In pieces that are each part of one row, or whole rows of one layer. */
  private write(texture: GPUTexture, start: number, words: Uint32Array): void {
    for (let done = 0; done < words.length; ) {
      const [x, row] = [(start + done) % SIDE, Math.floor((start + done) / SIDE)];
      const width = Math.min(SIDE - x, words.length - done);
      const height = width < SIDE ? 1 : Math.min(Math.floor((words.length - done) / SIDE), SIDE - (row % SIDE));
      const origin = [x, row % SIDE, Math.floor(row / SIDE)];
      const piece = words.subarray(done, done + width * height) as GPUAllowSharedBufferSource;
      this.gpu.device.queue.writeTexture({ texture, origin }, piece, { bytesPerRow: 4 * SIDE }, [width, height]);
      done += width * height;
    }
  }
}
