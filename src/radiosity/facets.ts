// The frames that radiosity works with. Patches lie on triangles, so no shape keeps its true surface.

import { InputError } from '../errors.ts';
import { largest, ZERO } from '../geometry/vec3.ts';
import { hasBranches, isMicrofacet } from '../prepare/materials.ts';
import type { Frame, PreparedMesh, Solution } from '../prepare/prepared.ts';
import { AT_CENTRES } from '../prepare/samples.ts';

const MAX_TRIANGLES = 2 ** 20;
/** Shapes take coarser meshes until the scene has no more triangles than this. */
const AMPLE_TRIANGLES = 100_000;

const NO_STROKES: Frame['strokes'] = { meshes: [], instances: [] };

/** The frame through which light is sent. The emitters stand for themselves, as in the path tracer. */
export function transportFrame(frame: Frame): Frame {
  const { settings, lighting } = frame;
  return {
    ...frame,
    settings: { ...settings, ...AT_CENTRES, method: 'path', show: 'color', shading: 'phong', style: 'shaded' },
    run: { first: 0, count: 1, selective: false },
    meshes: facetedMeshes(frame),
    lighting: { ...lighting, lights: lighting.lights.filter(({ kind }) => kind !== 'patch') },
    strokes: NO_STROKES,
    selections: null,
    moments: undefined,
  };
}

/** The frame that shows a solution. It is traced only for what the solution does not hold: reflections and sharp shadows. */
export function solvedFrame(frame: Frame, meshes: Frame['meshes'], solution: Solution): Frame {
  const { settings, lighting, materials } = frame;
  const shines = materials.some((material) => isMicrofacet(material) || largest(material.specular) > 0);
  const lights = lighting.lights.filter(({ kind }) => shines || kind !== 'patch');
  // A shadow map lets light through at the corners of a room, so it is used only if its size is asked for.
  const tracesShadows = settings.shadows && settings.shadowSize === undefined;
  const traces =
    materials.some((material) => hasBranches(material)) ||
    lights.some(({ kind, shadows }) => kind === 'patch' || (shadows && tracesShadows));
  return {
    ...frame,
    settings: { ...settings, method: traces && settings.show === 'color' ? 'trace' : 'raster' },
    meshes,
    lighting: { ...lighting, lights, ambient: ZERO },
    solution,
    moments: undefined,
  };
}

function facetedMeshes({ meshes, instances }: Frame): PreparedMesh[] {
  const trianglesAt = (level: number): number =>
    instances.reduce((sum, { mesh }) => sum + indicesAt(meshes[mesh], level).length / 3, 0);
  let level = 0;
  while (trianglesAt(level) > AMPLE_TRIANGLES && trianglesAt(level + 1) < trianglesAt(level)) level++;
  if (trianglesAt(level) > MAX_TRIANGLES) {
    const reason = `radiosity takes at most ${MAX_TRIANGLES} triangles, and the scene has ${trianglesAt(level)} with its instances`;
    throw new InputError(`${reason}; the path method has no such limit`, { at: 'method' });
  }
  return meshes.map((mesh) => {
    if (!mesh.exact && !mesh.levels) return mesh;
    const indices = indicesAt(mesh, level);
    return { ...mesh, indices, allIndices: indices, exact: undefined, levels: undefined };
  });
}

/** Level 0 is the finest. */
function indicesAt({ indices, allIndices, levels = [] }: PreparedMesh, level: number): Uint32Array {
  const coarser = levels[Math.min(level, levels.length) - 1];
  return coarser
    ? allIndices.slice(3 * coarser.firstTriangle, 3 * (coarser.firstTriangle + coarser.triangles))
    : indices;
}
