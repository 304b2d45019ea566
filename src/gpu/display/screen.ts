import type { Band, Canvas } from '../../backend.ts';
import { DeviceError } from '../../errors.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import type { Image } from '../../image/image.ts';
import type { Gpu } from '../gpu.ts';
import { strideOf } from './display.ts';

const FORMAT = 'rgba8unorm';

/** Gathers bands in a texture, since a canvas's own lasts only until the next task, and copies it to the canvas. */
export class Screen {
  private picture: GPUTexture | undefined;

  constructor(private readonly gpu: Gpu) {}

  /** Takes a band from `bytes`, whose first row is the picture's row `top`. */
  add(size: Vec2, band: Band, top: number): void {
    const bytesPerRow = 4 * strideOf(size[0]);
    const source = { buffer: this.gpu.resources.buffer('bytes'), bytesPerRow, offset: bytesPerRow * (band.top - top) };
    const target = { texture: this.reserve(size), origin: [0, band.top] };
    this.gpu.submit((commands) => commands.encoder.copyBufferToTexture(source, target, [size[0], band.height]));
  }

  fill({ width, height, rgba }: Image): void {
    const premultiplied = rgba.map((byte, i) => (i % 4 === 3 ? byte : (byte * rgba[i | 3]) / 255));
    const target = { texture: this.reserve([width, height]) };
    this.gpu.device.queue.writeTexture(target, premultiplied, { bytesPerRow: 4 * width }, [width, height]);
  }

  private reserve([width, height]: Vec2): GPUTexture {
    const { resources, device } = this.gpu;
    const limit = device.limits.maxTextureDimension2D;
    if (Math.max(width, height) > limit) {
      throw new DeviceError(
        `a canvas of ${width} x ${height} is over this adapter's maxTextureDimension2D of ${limit}`,
      );
    }
    if (this.picture?.width !== width || this.picture.height !== height) {
      const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC | GPUTextureUsage.TEXTURE_BINDING;
      this.picture = resources.createTexture('screen', { size: [width, height], format: FORMAT, usage });
    }
    return this.picture;
  }

  show(canvas: Canvas): void {
    const { picture, gpu } = this;
    const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
    if (!context) throw new DeviceError('the canvas already has a context that is not WebGPU');
    if (!picture) return;
    const { width, height } = picture;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (context.getConfiguration()?.device !== gpu.device) {
      const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
      context.configure({ device: gpu.device, format: FORMAT, usage, alphaMode: 'premultiplied' });
    }
    const target = { texture: context.getCurrentTexture() };
    gpu.submit((commands) => commands.encoder.copyTextureToTexture({ texture: picture }, target, [width, height]));
  }
}
