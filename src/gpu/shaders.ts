import { link } from 'wesl';
import { hoistUniforms } from './hoist.ts';

/**
 * What a shader is specialised by. A boolean is an `@if` condition, and a number is one of its `constants`.
 * A string is generated code, which it imports as `package::generated::KEY`.
 */
export type Features = Readonly<Record<string, boolean | number | string>>;

/** A module-scope buffer or texture. It is bound to the resource of the same name. */
export interface Binding {
  readonly name: string;
  readonly layout: Omit<GPUBindGroupLayoutEntry, 'binding' | 'visibility'>;
}

export interface LinkedShader {
  readonly code: string;
  readonly bindings: readonly Binding[];
}

const RESOURCE = /^var(?:<(uniform|storage)(, ?read_write)?> (\w+)| (\w+): texture_(2d_array|2d)<(\w)32>)/gm;
const SAMPLE_TYPES: Record<string, GPUTextureSampleType> = { f: 'unfilterable-float', u: 'uint', i: 'sint' };

/**
 * Resolves the imports of one file of `shaders/`, such as `raster/shade`, and keeps only what it uses.
 * The sources give no binding numbers, so that any modules can meet in one pass; they are numbered here.
 */
export async function linkShader(
  sources: Record<string, string>,
  name: string,
  features: Features,
): Promise<LinkedShader> {
  const conditions: Record<string, boolean> = {};
  const constants: Record<string, number> = {};
  const weslSrc = { ...sources };
  for (const [key, value] of Object.entries(features)) {
    if (typeof value === 'boolean') conditions[key] = value;
    else if (typeof value === 'string') weslSrc[`generated/${key}.wgsl`] = value;
    else constants[key] = value;
  }
  const { dest } = await link({ weslSrc, rootModuleName: `${name}.wgsl`, conditions, constants });

  const bindings: Binding[] = [];
  const code = (conditions.SOFTWARE ? hoistUniforms(dest) : dest).replace(
    RESOURCE,
    (declaration, space, writable, buffer, texture, dimension, scalar) => {
      const type = space === 'uniform' ? 'uniform' : writable ? 'storage' : 'read-only-storage';
      const layout: Binding['layout'] = buffer
        ? { buffer: { type } }
        : { texture: { sampleType: SAMPLE_TYPES[scalar], viewDimension: dimension.replace('_', '-') } };
      return `@group(0) @binding(${bindings.push({ name: buffer ?? texture, layout }) - 1}) ${declaration}`;
    },
  );
  return { code, bindings };
}
