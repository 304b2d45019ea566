import { mat4d, vec4d } from 'wgpu-matrix';
import type { Frame } from './prepared.ts';

/** The section planes as they lie in clip space, where the rasteriser clips. */
export function clipSectionsOf({ camera, sections }: Frame): number[][] {
  if (sections.length === 0) return [];
  const toClip = mat4d.transpose(mat4d.inverse(camera.toClip));
  return sections.map((plane) => [...vec4d.transformMat4([...plane], toClip)]);
}
