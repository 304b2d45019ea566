import { DeviceError } from '../errors.ts';

/** A binding may not be smaller than one element of its array, even when the scene has none. */
const SMALLEST_BUFFER = 256;
/** The texels in a row of a list that is kept in a texture. */
const LIST_WIDTH = 2048;

/** The device's buffers and textures, under the names that the shaders declare them by. */
export class Resources {
  private readonly buffers = new Map<string, GPUBuffer>();
  private readonly textures = new Map<string, { texture: GPUTexture; view: GPUTextureView }>();
  /** The most that one buffer may hold, in bytes. */
  readonly largestBuffer: number;

  constructor(private readonly device: GPUDevice) {
    this.largestBuffer = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize);
  }

  /** A buffer of at least this size. Its content is lost when it has to grow. */
  reserve(name: string, bytes: number, usage: GPUBufferUsageFlags = GPUBufferUsage.STORAGE): GPUBuffer {
    const existing = this.buffers.get(name);
    if (existing && existing.size >= bytes) return existing;
    if (bytes > this.largestBuffer) {
      throw new DeviceError(
        `the scene needs ${mebibytes(bytes)} MiB for its ${name}, over this adapter's maxStorageBufferBindingSize ` +
          `of ${mebibytes(this.largestBuffer)} MiB; the CPU twin has no such limit`,
      );
    }
    existing?.destroy();
    const size = Math.max(Math.ceil(bytes / 16) * 16, SMALLEST_BUFFER);
    const buffer = this.device.createBuffer({
      label: name,
      size,
      usage: usage | GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC,
    });
    this.buffers.set(name, buffer);
    return buffer;
  }

  /** Fills a storage buffer. Like every write, it comes after all earlier submits and before all later ones. */
  upload(name: string, data: ArrayBuffer | ArrayBufferView): void {
    this.reserve(name, data.byteLength);
    this.write(name, 0, data);
  }

  uniform(name: string, data: ArrayBuffer | ArrayBufferView): void {
    this.reserve(name, data.byteLength, GPUBufferUsage.UNIFORM);
    this.write(name, 0, data);
  }

  write(name: string, offset: number, data: ArrayBuffer | ArrayBufferView): void {
    if (data.byteLength > 0)
      this.device.queue.writeBuffer(this.buffer(name), offset, data as GPUAllowSharedBufferSource);
  }

  buffer(name: string): GPUBuffer {
    const buffer = this.buffers.get(name);
    if (!buffer) throw new Error(`no buffer is named ${name}`);
    return buffer;
  }

  /** Replaces the texture of this name. */
  createTexture(name: string, descriptor: GPUTextureDescriptor): GPUTexture {
    this.textures.get(name)?.texture.destroy();
    const texture = this.device.createTexture({ label: name, ...descriptor });
    this.textures.set(name, {
      texture,
      view: texture.createView({ dimension: descriptor.textureBindingViewDimension }),
    });
    return texture;
  }

  /** Keeps a list in a texture, row after row, for a kernel whose storage buffers are all taken. */
  uploadList(name: string, list: Uint32Array | Float32Array, format: 'r32uint' | 'rgba32uint' | 'rgba32float'): void {
    const rowWords = LIST_WIDTH * (format === 'r32uint' ? 1 : 4);
    const size = [LIST_WIDTH, Math.max(Math.ceil(list.length / rowWords), 1)];
    const words = new Uint32Array(rowWords * size[1]);
    words.set(new Uint32Array(list.buffer, list.byteOffset, list.length));
    const texture = this.createTexture(name, {
      size,
      format,
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    this.device.queue.writeTexture({ texture }, words, { bytesPerRow: 4 * rowWords }, size);
  }

  binding(name: string): GPUBindingResource {
    return this.textures.get(name)?.view ?? { buffer: this.buffer(name) };
  }
}

const mebibytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);
