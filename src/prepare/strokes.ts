// The scene's lines and points, and the edges that a style adds.

import { edgesOf } from '../geometry/edges.ts';
import { add, dot, mix, splat, type Vec3 } from '../geometry/vec3.ts';
import { toLinear } from '../scene/color.ts';
import type { Settings } from '../scene/schema/settings.ts';
import { type Layout, toWorldOf } from './layout.ts';
import { memoLast, memoWeak } from './memo.ts';
import type { Lighting, PreparedMaterial, PreparedMesh, StrokeMesh, Strokes } from './prepared.ts';

/** A stroke's coverage of a pixel ranks it in this many steps, and then its depth does. */
export const COVERAGE_RANKS = 63;
const [DARK, LIGHT] = [splat(0.004), splat(0.9)];

const edgeMeshOf = memoWeak(({ positions, indices, bounds }: PreparedMesh) =>
  memoLast((degrees: number): StrokeMesh => ({ positions, bounds, ends: edgesOf(positions, indices, degrees) })),
);

export interface EdgeStyle {
  readonly degrees: number;
  readonly color: Vec3;
}

export function edgeStyleOf({ style, edgeAngle, edgeColor }: Settings, { background }: Lighting): EdgeStyle | null {
  if (style === 'shaded') return null;
  const onDark =
    style !== 'edges' && background && dot(mix(background.top, background.bottom, 0.5), splat(1 / 3)) < 0.2;
  return { degrees: edgeAngle, color: edgeColor === undefined ? (onDark ? LIGHT : DARK) : toLinear(edgeColor) };
}

export function prepareStrokes(
  layout: Layout,
  materials: readonly PreparedMaterial[],
  origin: Vec3,
  edges: EdgeStyle | null,
): Strokes {
  const own = layout.strokes.map((placement) => {
    const { color, emission, opacity, vertexColors } = materials[placement.material];
    const toWorld = toWorldOf(placement, origin);
    return { mesh: placement.mesh, toWorld, color: add(color, emission), opacity, vertexColors };
  });
  if (!edges) return { meshes: layout.strokeMeshes, instances: own };

  const added = layout.placements.map((placement) => ({
    mesh: layout.strokeMeshes.length + placement.mesh,
    toWorld: toWorldOf(placement, origin),
    color: edges.color,
    opacity: 1,
    vertexColors: false,
  }));
  return {
    meshes: [...layout.strokeMeshes, ...layout.meshes.map((mesh) => edgeMeshOf(mesh)(edges.degrees))],
    instances: [...own, ...added],
  };
}

export function lineFilterOf({ lineFilter, samples, sampler }: Settings): Exclude<Settings['lineFilter'], 'auto'> {
  return lineFilter !== 'auto' ? lineFilter : samples === 1 && sampler !== 'corners' ? 'none' : 'box';
}
