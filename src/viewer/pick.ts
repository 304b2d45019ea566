import { eyeRay, planeAt } from '../cpu/common/view.ts';
import { TriangleRay } from '../cpu/trace/intersect.ts';
import { transformPoint, transformVector } from '../geometry/matrix.ts';
import { add, addScaled, type Vec2, type Vec3 } from '../geometry/vec3.ts';
import type { Placed } from '../prepare/flatten.ts';
import type { Scene } from '../scene/scene.ts';
import { preparer } from './camera.ts';

export interface Picked {
  readonly placed: Placed;
  readonly position: Vec3;
}

/** The surface that shows at a point of the picture. For one ray, trying every triangle is faster than a tree. */
export function pick(scene: Scene, [x, y]: Vec2): Picked | undefined {
  const frame = preparer.prepare(scene);
  const { owners } = preparer.contentsOf(scene);
  const [width, height] = frame.settings.size;
  const { origin, direction } = eyeRay(frame, [x * width - 0.5, y * height - 0.5], [0, 0]);
  const ray = new TriangleRay();
  let nearest = frame.camera.far;
  let picked: Picked | undefined;
  for (const [index, { mesh, material, toObject }] of frame.instances.entries()) {
    const { positions, indices } = frame.meshes[mesh];
    ray.aim(transformPoint(toObject, origin), transformVector(toObject, direction));
    for (let first = 0; first < indices.length; first += 3) {
      if (!ray.crossTriangle(positions, indices[first], indices[first + 1], indices[first + 2])) continue;
      const { t, front } = ray.crossing;
      if (t < frame.camera.near || t >= nearest || !(front || frame.materials[material].doubleSided)) continue;
      const position = addScaled(origin, direction, t);
      if (frame.sections.some((plane) => planeAt(plane, position) < 0)) continue;
      nearest = t;
      picked = { placed: owners[index], position: add(position, frame.origin) };
    }
  }
  return picked;
}
