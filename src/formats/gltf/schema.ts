// glTF-Transform trusts its input, so all that it or we will read is checked here first. Other keys pass through.

import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { parseWith } from '../../scene/validate.ts';

export const COMPONENT_BYTES = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 } as const;
export const TYPE_WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 } as const;

const object = z.looseObject;
const size = z.int().min(0);
const offset = size.default(0);
const number = z.number().optional();
const name = z.string().optional();
const numbers = (length: number) => z.array(z.number()).length(length).optional();
const list = <Item extends z.ZodType>(item: Item) => z.array(item).default([]);
const extensions = <Shape extends z.ZodRawShape>(shape: Shape) => object(shape).partial().optional();

/** What must be known before the rest can be understood. */
const headerSchema = object({
  asset: object({
    version: z.coerce.string().refine((version) => /^2(\.|$)/.test(version), 'only glTF 2.0 can be opened'),
  }),
  extensionsUsed: list(z.string()),
  extensionsRequired: list(z.string()),
});

export type GltfHeader = z.output<typeof headerSchema>;

function contentSchema(header: GltfHeader) {
  const indexIn = (items: unknown, what: string) => {
    const count = Array.isArray(items) ? items.length : 0;
    return size.refine((index) => index < count, {
      error: ({ input }) => `is ${input}, but the file has ${count || 'no'} ${what}, numbered from 0`,
    });
  };
  const index = (key: string) => indexIn(header[key], key);
  const [accessor, view, node] = [index('accessors'), index('bufferViews'), index('nodes')];
  const attributes = z.record(z.string(), accessor);
  const span = { buffer: index('buffers'), byteOffset: offset, byteLength: size };
  const lights = (header.extensions as { KHR_lights_punctual?: { lights?: unknown } })?.KHR_lights_punctual?.lights;

  const texture = object({
    index: index('textures'),
    texCoord: size.optional(),
    scale: number,
    strength: number,
    extensions: extensions({
      KHR_texture_transform: object({
        offset: numbers(2),
        rotation: number,
        scale: numbers(2),
        texCoord: size.optional(),
      }),
    }),
  }).optional();

  const material = object({
    name,
    pbrMetallicRoughness: object({
      baseColorFactor: numbers(4),
      baseColorTexture: texture,
      metallicFactor: number,
      roughnessFactor: number,
      metallicRoughnessTexture: texture,
    }).optional(),
    normalTexture: texture,
    occlusionTexture: texture,
    emissiveTexture: texture,
    emissiveFactor: numbers(3),
    alphaMode: z.enum(['OPAQUE', 'MASK', 'BLEND']).optional(),
    alphaCutoff: number,
    doubleSided: z.boolean().optional(),
    extensions: extensions({
      KHR_materials_emissive_strength: object({ emissiveStrength: number }),
      KHR_materials_ior: object({ ior: number }),
      KHR_materials_transmission: object({ transmissionFactor: number, transmissionTexture: texture }),
      KHR_materials_volume: object({
        thicknessFactor: number,
        thicknessTexture: texture,
        attenuationColor: numbers(3),
        attenuationDistance: number,
      }),
    }),
  });

  const primitive = object({
    attributes,
    indices: accessor.optional(),
    material: index('materials').optional(),
    mode: size.max(6).optional(),
    targets: z.array(attributes).optional(),
    extensions: extensions({
      KHR_draco_mesh_compression: object({ bufferView: view, attributes: z.record(z.string(), size) }),
    }),
  });

  const light = object({
    name,
    type: z.enum(['directional', 'point', 'spot']),
    color: numbers(3),
    intensity: number,
    spot: object({ innerConeAngle: number, outerConeAngle: number }).optional(),
  });

  return headerSchema.extend({
    buffers: list(object({ uri: name, byteLength: size })),
    bufferViews: list(
      object({
        ...span,
        byteStride: size.optional().transform((stride) => stride || undefined),
        extensions: extensions({
          EXT_meshopt_compression: object({ ...span, count: size, byteStride: size.max(256) }),
        }),
      }),
    ),
    accessors: list(
      object({
        bufferView: view.optional(),
        byteOffset: offset,
        componentType: z.literal([5120, 5121, 5122, 5123, 5125, 5126]),
        type: z.enum(['SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4']),
        count: size,
        sparse: object({
          count: size,
          indices: object({ bufferView: view, byteOffset: offset, componentType: z.literal([5121, 5123, 5125]) }),
          values: object({ bufferView: view, byteOffset: offset }),
        }).optional(),
      }),
    ),
    images: list(object({ name, uri: name, bufferView: view.optional() })),
    samplers: list(object({})),
    textures: list(
      object({
        source: index('images').optional(),
        sampler: index('samplers').optional(),
        extensions: extensions({ EXT_texture_webp: object({ source: index('images') }) }),
      }),
    ),
    materials: list(material),
    meshes: list(object({ name, primitives: list(primitive), weights: z.array(z.number()).optional() })),
    cameras: list(
      z.discriminatedUnion('type', [
        object({
          name,
          type: z.literal('perspective'),
          perspective: object({ yfov: z.number(), znear: number, zfar: number }),
        }),
        object({
          name,
          type: z.literal('orthographic'),
          orthographic: object({ ymag: z.number(), znear: number, zfar: number }),
        }),
      ]),
    ),
    skins: list(object({ joints: z.array(node), skeleton: node.optional(), inverseBindMatrices: accessor.optional() })),
    nodes: list(
      object({
        name,
        children: list(node),
        mesh: index('meshes').optional(),
        camera: index('cameras').optional(),
        skin: index('skins').optional(),
        matrix: numbers(16),
        translation: numbers(3),
        rotation: numbers(4),
        scale: numbers(3),
        weights: z.array(z.number()).optional(),
        extensions: extensions({
          KHR_lights_punctual: object({ light: indexIn(lights, 'lights') }),
          EXT_mesh_gpu_instancing: object({ attributes }),
        }),
      }),
    ),
    animations: list(
      object({
        name,
        channels: list(object({ sampler: size, target: object({ node: node.optional(), path: z.string() }) })),
        samplers: list(
          object({
            input: accessor,
            output: accessor,
            interpolation: z.enum(['STEP', 'LINEAR', 'CUBICSPLINE']).default('LINEAR'),
          }),
        ),
      }),
    ),
    scenes: list(object({ nodes: list(node) })),
    scene: index('scenes').optional(),
    extensions: extensions({ KHR_lights_punctual: object({ lights: list(light) }) }),
  });
}

export type GltfJson = z.output<ReturnType<typeof contentSchema>>;

export const checkHeader = (json: unknown, file: string): GltfHeader => check(headerSchema, json, file);
export const checkContent = (header: GltfHeader, file: string): GltfJson => check(contentSchema(header), header, file);

function check<Schema extends z.ZodType>(schema: Schema, json: unknown, file: string): z.output<Schema> {
  try {
    return parseWith(schema, json, '');
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { ...error.place, file }) : error;
  }
}
