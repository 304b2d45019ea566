import type { Vec2 } from '../src/geometry/vec3.ts';
import { readTexture } from './device.ts';

/** Stands in for a canvas and its WebGPU context, which Node lacks. */
export class TextureCanvas {
  width: number;
  height: number;
  private target: { configuration: GPUCanvasConfiguration; texture: GPUTexture } | undefined;

  constructor([width, height]: Vec2) {
    this.width = width;
    this.height = height;
  }

  get element(): HTMLCanvasElement {
    return this as unknown as HTMLCanvasElement;
  }

  getContext(): this {
    return this;
  }

  configure(configuration: GPUCanvasConfiguration): void {
    const { device, format, usage = GPUTextureUsage.RENDER_ATTACHMENT } = configuration;
    const size = [this.width, this.height];
    const texture = device.createTexture({ size, format, usage: usage | GPUTextureUsage.COPY_SRC });
    this.target = { configuration, texture };
  }

  getConfiguration(): GPUCanvasConfiguration | undefined {
    return this.target?.configuration;
  }

  getCurrentTexture(): GPUTexture | undefined {
    return this.target?.texture;
  }

  read(): Promise<Uint8Array> {
    if (!this.target) throw new Error('nothing was drawn on the canvas');
    return readTexture(this.target.configuration.device, this.target.texture);
  }
}
