import { TEXEL_ENCODINGS } from '../image/mipmaps.ts';
import {
  type Frame,
  MAP_TARGETS,
  PLACINGS,
  type PreparedMap,
  type PreparedReflection,
  SOURCES,
} from '../prepare/prepared.ts';
import { MATERIAL_MODELS } from '../scene/schema/materials.ts';
import { FILTERS, WRAPS } from '../scene/schema/textures.ts';
import { type Patterns, patternsOf, uploadParameters } from './formulas.ts';
import type { Gpu } from './gpu.ts';
import type { Fields } from './structs.ts';
import type { Textures } from './textures.ts';

/** Fills the buffer of common/material.wgsl. */
export function uploadMaterials(gpu: Gpu, { materials, textures }: Frame, heap: Textures): void {
  const patterns = patternsOf(materials);
  uploadParameters(gpu, patterns);
  const records = materials.map(({ maps, alphaCutoff, vertexColors, reflection, mask: _, ...values }) => ({
    values: { ...values, model: MATERIAL_MODELS.indexOf(values.model) },
    vertexColors,
    alphaCutoff: alphaCutoff ?? -1,
    mapCount: maps.length,
    srgbMaps: maps.filter((map) => encodingOf(map, textures) === 'srgb').length,
    normalMap: Math.max(
      maps.findIndex(({ channels }) => 'normal' in channels),
      0,
    ),
    turns: turnsOf({ maps }),
    reflection: reflection ? reflectionRecord(reflection, textures, heap) : undefined,
    maps: maps.map((map) => ({ ...mapRecord(map), ...sourceRecord(map, textures, heap, patterns) })),
  }));
  const struct = gpu.kernels.struct('common/material', 'MappedMaterial');
  gpu.resources.upload('materials', struct.pack(records.length > 0 ? records : [{}]));
}

function mapRecord({
  placing,
  uvSet,
  transform,
  toMap,
  window,
  facing,
  inset,
  range,
  relief,
  channels,
}: PreparedMap): Fields {
  const packed = [0, 0];
  for (const [index, target] of MAP_TARGETS.entries())
    packed[index >> 3] |= ((channels[target] ?? -1) + 1) << (4 * (index & 7));
  return {
    placing: PLACINGS.indexOf(placing),
    uvSet,
    transform,
    toMap,
    window,
    facing,
    inset,
    ...(range && { low: [...range.low, range.low[0]], high: [...range.high, range.high[0]] }),
    ...relief,
    channels: packed,
  };
}

function sourceRecord(
  { source, range }: PreparedMap,
  textures: Frame['textures'],
  heap: Textures,
  patterns: Patterns,
): Fields {
  if (source.kind === 'formula') {
    const { kind, limits, gain } = source;
    return { source: SOURCES.indexOf(kind), limits, gain, ...patterns.places.get(source) };
  }
  if (source.kind !== 'picture') {
    const { kind, ...pattern } = source;
    return { source: SOURCES.indexOf(kind), ...pattern };
  }
  const texture = textures[source.texture];
  return {
    label: range !== undefined,
    size: [texture.width, texture.height],
    wraps: source.wraps.map((wrap) => WRAPS.indexOf(wrap)),
    first: heap.startOf(texture),
    encoding: TEXEL_ENCODINGS.indexOf(texture.encoding),
    filtering: FILTERS.indexOf(source.filter),
    peak: texture.peak,
  };
}

function reflectionRecord(
  { faces, gain, turn }: PreparedReflection,
  textures: Frame['textures'],
  heap: Textures,
): Fields {
  const places = faces
    .map((face) => textures[face])
    .map((texture) => [
      heap.startOf(texture),
      texture.width,
      texture.height,
      TEXEL_ENCODINGS.indexOf(texture.encoding),
    ]);
  return { faces: places, faceCount: faces.length, gain, turn };
}

export const encodingOf = ({ source }: PreparedMap, textures: Frame['textures']): string | undefined =>
  source.kind === 'picture' ? textures[source.texture].encoding : undefined;

const FILTER_TURNS = { nearest: 5, bilinear: 5, trilinear: 20, 'summed-area': 90, ewa: 600 };

/** The most loop turns that reading a material's maps may take. */
export const turnsOf = ({ maps }: { maps: readonly PreparedMap[] }): number =>
  maps.reduce((sum, map) => sum + mapTurns(map), 0);

function mapTurns({ source, relief }: PreparedMap): number {
  if (source.kind === 'formula') return 1;
  return source.kind === 'picture'
    ? FILTER_TURNS[source.filter] * (relief ? 4 : 1)
    : 9 * source.octaves * (relief ? 6 : 1);
}
