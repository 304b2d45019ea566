import { TEXEL_ENCODINGS } from '../image/mipmaps.ts';
import { type Frame, MAP_TARGETS, type PreparedMap, type PreparedTexture } from '../prepare/prepared.ts';
import { MATERIAL_MODELS } from '../scene/schema/materials.ts';
import { FILTERS, WRAPS } from '../scene/schema/textures.ts';
import type { Gpu } from './gpu.ts';
import type { Fields } from './structs.ts';
import type { Textures } from './textures.ts';

/** Fills the buffer of common/material.wgsl. */
export function uploadMaterials(gpu: Gpu, { materials, textures }: Frame, heap: Textures): void {
  const records = materials.map(({ maps, alphaCutoff, vertexColors, ...values }) => ({
    values: { ...values, model: MATERIAL_MODELS.indexOf(values.model) },
    vertexColors,
    alphaCutoff: alphaCutoff ?? -1,
    mapCount: maps.length,
    normalMap: Math.max(
      maps.findIndex(({ channels }) => 'normal' in channels),
      0,
    ),
    maps: maps.map((map) => mapRecord(map, textures[map.texture], heap)),
  }));
  const struct = gpu.kernels.struct('common/material', 'MappedMaterial');
  gpu.resources.upload('materials', struct.pack(records.length > 0 ? records : [{}]));
}

function mapRecord(
  { transform, uvSet, wraps, filter, channels }: PreparedMap,
  texture: PreparedTexture,
  heap: Textures,
): Fields {
  const packed = [0, 0];
  for (const [index, target] of MAP_TARGETS.entries())
    packed[index >> 3] |= ((channels[target] ?? -1) + 1) << (4 * (index & 7));
  return {
    transform,
    uvSet,
    size: [texture.width, texture.height],
    wraps: wraps.map((wrap) => WRAPS.indexOf(wrap)),
    channels: packed,
    first: heap.startOf(texture),
    encoding: TEXEL_ENCODINGS.indexOf(texture.encoding),
    filtering: FILTERS.indexOf(filter),
  };
}
