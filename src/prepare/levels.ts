// Which stand-in each method takes for a shape that has a true surface.

import { length, negate, vec3At } from '../geometry/vec3.ts';
import type { Covered } from './coverage.ts';
import { isLamp } from './materials.ts';
import { boundsReach } from './measure.ts';
import { memoLast } from './memo.ts';
import type { Frame, Level } from './prepared.ts';

/** In pixels. */
const LARGEST_ERROR = 0.15;

/** The fewest triangles that the rasteriser may draw for an instance. Where facets are meant to show, they all stay. */
export function levelOf({ settings, camera, meshes, instances }: Frame, instance: number): Level {
  const { mesh, toWorld: m, bounds } = instances[instance];
  const { indices, normals, levels } = meshes[mesh];
  const finest = { firstTriangle: 0, triangles: indices.length / 3, vertices: normals.length, error: 0 };
  if (!levels || settings.shading !== 'phong' || settings.style !== 'shaded') return finest;
  const nearest = camera.depthPlane[3] - boundsReach(bounds, negate(vec3At(camera.depthPlane, 0)));
  const pixel = length(camera.rayOrigin.perX) + nearest * length(camera.rayDirection.perX);
  const stretch = Math.max(Math.hypot(m[0], m[1], m[2]), Math.hypot(m[8], m[9], m[10]));
  const isRound = meshes[mesh].exact?.kind === 'sphere' || meshes[mesh].exact?.kind === 'torus';
  const scale = Math.max(stretch, isRound ? Math.hypot(m[4], m[5], m[6]) : 0);
  return levels.findLast(({ error }) => error * scale <= LARGEST_ERROR * pixel) ?? finest;
}

/**
 * For each instance, whether rays meet its true surface. Flat and Gouraud shading are of facets. So are the points that
 * the path tracer draws on a lamp, unless it is a sphere.
 */
export function exactInstances({ settings, meshes, materials, instances }: Covered): readonly boolean[] {
  return exactAmong(meshes, materials, instances, settings.shading === 'phong', settings.method === 'path');
}

const exactAmong = memoLast(
  (
    meshes: Frame['meshes'],
    materials: Frame['materials'],
    instances: Frame['instances'],
    smooth: boolean,
    samplesLamps: boolean,
  ) =>
    instances.map(({ mesh, material }) => {
      const kind = meshes[mesh].exact?.kind;
      return smooth && kind !== undefined && (kind === 'sphere' || !samplesLamps || !isLamp(materials[material]));
    }),
);
