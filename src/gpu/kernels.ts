import { DeviceError } from '../errors.ts';
import { type Binding, type Features, linkShader } from './shaders.ts';
import { Struct } from './structs.ts';

/** A compiled pass. */
export interface Kernel {
  readonly name: string;
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
  readonly bindings: readonly Binding[];
}

/** Compiles each variant of a shader once. */
export class Kernels {
  private readonly byFeatures = new Map<string, Promise<Kernel>>();
  /** Features that a shader does not mention give the same code, and must not compile it again. */
  private readonly byCode = new Map<string, Promise<Kernel>>();
  private readonly structs = new Map<string, Struct[]>();

  constructor(
    private readonly device: GPUDevice,
    private readonly sources: Record<string, string>,
  ) {}

  get compiled(): number {
    return this.byCode.size;
  }

  /** `name` is a path under `shaders/` without its extension. The file has one entry point. */
  get(name: string, features: Features = {}): Promise<Kernel> {
    return cached(this.byFeatures, name + JSON.stringify(features), async () => {
      const { code, bindings } = await linkShader(this.sources, name, features);
      return cached(this.byCode, code, () => this.compile(name, code, bindings));
    });
  }

  struct(file: string, name: string): Struct {
    const structs = cached(this.structs, file, () => Struct.allIn(this.sources[`${file}.wgsl`]));
    const struct = structs.find((candidate) => candidate.name === name);
    if (!struct) throw new Error(`${file}.wgsl declares no struct ${name}`);
    return struct;
  }

  private async compile(name: string, code: string, bindings: readonly Binding[]): Promise<Kernel> {
    const { device } = this;
    device.pushErrorScope('validation');
    const entries = bindings.map(({ layout }, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, ...layout }));
    const layout = device.createBindGroupLayout({ label: name, entries });
    const compiling = device.createComputePipelineAsync({
      label: name,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module: device.createShaderModule({ label: name, code }) },
    });
    const invalid = device.popErrorScope();
    try {
      return { name, pipeline: await compiling, layout, bindings };
    } catch (error) {
      throw new DeviceError(`the shader ${name} did not compile: ${((await invalid) ?? (error as Error)).message}`);
    }
  }
}

function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}
