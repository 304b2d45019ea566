import type { Band } from '../../backend.ts';
import { bandsOf } from '../../prepare/bands.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { type ShadowPlan, sameMap } from '../../prepare/shadow-maps.ts';
import type { Gpu } from '../gpu.ts';

const BAND_TEXELS = 2 ** 22;

/** Rasterises a band, and then calls `follow`. */
type Draw = (frame: Frame, band: Band, follow: () => void) => Promise<unknown>;

/** Keeps raster/shadow_maps.wgsl in step with the frame. A map is drawn again only if it would differ. */
export class ShadowMaps {
  private texture: GPUTexture | undefined;
  private drawn: (Frame | undefined)[] = [];

  constructor(private readonly gpu: Gpu) {}

  async update({ size, frames, places }: ShadowPlan, draw: Draw): Promise<void> {
    const { resources, kernels } = this.gpu;
    const texture = this.reserve(size, frames.length);
    const bytesPerRow = size * kernels.struct('raster/records', 'Visible').size;
    for (const [layer, frame] of frames.entries()) {
      if (sameMap(frame, this.drawn[layer])) continue;
      this.drawn[layer] = undefined;
      for (const band of bandsOf(size, 16 * Math.floor(BAND_TEXELS / size / 16))) {
        const target = { texture, origin: [0, band.top, layer] };
        await draw(frame, band, () =>
          this.gpu.submit(({ encoder }) =>
            encoder.copyBufferToTexture({ buffer: resources.buffer('visibility'), bytesPerRow }, target, [
              size,
              band.height,
            ]),
          ),
        );
      }
      this.drawn[layer] = frame;
    }
    const fields = { toClip: frames.map(({ camera }) => camera.toClip), places, size };
    resources.uniform('shadows', kernels.struct('raster/shadow_maps', 'Shadows').pack([fields]));
  }

  private reserve(size: number, layers: number): GPUTexture {
    if (this.texture?.width !== size || this.texture.depthOrArrayLayers < layers) {
      this.drawn = [];
      this.texture = this.gpu.resources.createTexture('shadowMaps', {
        size: [size, size, layers],
        format: 'rg32uint',
        usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
        textureBindingViewDimension: '2d-array',
      });
    }
    return this.texture;
  }
}
