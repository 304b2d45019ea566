import type { Primitive } from '@gltf-transform/core';
import type { Place } from '../../errors.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { attributeReader } from './accessors.ts';
import type { GltfMaterial } from './materials.ts';

/** Fresh arrays, which posing may change. */
export type Vertices = Pick<Mesh, 'normals' | 'tangents' | 'uvs' | 'uvs1' | 'colors'> & { positions: Float32Array };

export function readVertices(primitive: Primitive, { uvSets, isOpaque }: GltfMaterial, place: Place): Vertices {
  const count = primitive.getAttribute('POSITION')?.getCount() ?? 0;
  const read = attributeReader(primitive, count, place);
  const normals = read('NORMAL', 3);
  const channels = primitive.getAttribute('COLOR_0')?.getElementSize() === 3 ? 3 : 4;
  const colors = read('COLOR_0', channels);
  return {
    positions: read('POSITION', 3) ?? new Float32Array(),
    normals,
    tangents: normals && read('TANGENT', 4),
    uvs: read(`TEXCOORD_${uvSets[0]}`, 2),
    uvs1: read(`TEXCOORD_${uvSets[1]}`, 2),
    colors: colors && (channels === 3 || isOpaque ? withFullAlpha(colors, channels) : colors),
  };
}

function withFullAlpha(colors: Float32Array, channels: number): Float32Array {
  const full = new Float32Array((4 * colors.length) / channels);
  return full.map((_, i) => (i % 4 === 3 ? 1 : colors[channels * (i >> 2) + (i % 4)]));
}
