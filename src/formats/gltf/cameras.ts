import type { Node, Camera as Source } from '@gltf-transform/core';
import { type Matrix, transformPoint, transformVector } from '../../geometry/matrix.ts';
import { determinant } from '../../geometry/transform.ts';
import { addScaled, clamp, distance, dot, normalize, sub, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { Model } from '../../scene/scene.ts';
import type { Camera } from '../../scene/schema/camera.ts';
import type { Worlds } from './nodes.ts';

/** glTF gives no point to look at, so each camera takes the one on its axis that is as deep as the model's centre. */
export function readCameras(nodes: readonly Node[], worlds: Worlds, findCentre: () => Vec3): Model['cameras'] {
  let centre: Vec3 | undefined;
  return nodes.flatMap((node) => {
    const [source, world] = [node.getCamera(), worlds.get(node) as Matrix];
    if (!source || determinant(world) === 0) return [];
    centre ??= findCentre();
    const position = transformPoint(world, ZERO);
    const forward = normalize(transformVector(world, [0, 0, -1]));
    const depth = Math.max(dot(sub(centre, position), forward), distance(centre, position) / 4) || 1;
    const name = source.getName() || node.getName();
    const up = normalize(transformVector(world, [0, 1, 0]));
    return [{ ...(name && { name }), position, target: addScaled(position, forward, depth), up, ...lensOf(source) }];
  });
}

function lensOf(source: Source): Camera {
  const near = Math.max(source.getZNear() || 0, 0);
  // The far plane is left to be fitted: exporters write one that cuts the model off as soon as the view is moved back.
  if (source.getType() === 'perspective') return { fov: clamp((source.getYFov() * 180) / Math.PI, 0.01, 179), near };
  return { projection: 'orthographic', height: 2 * Math.abs(source.getYMag()) || undefined, near };
}
