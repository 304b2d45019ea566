import type { Mesh } from '../geometry/mesh.ts';
import { box, cone, disk, plane, sphere, torus } from '../geometry/shapes.ts';
import { splat, type Vec3 } from '../geometry/vec3.ts';
import type { FullObject } from '../scene/schema/objects.ts';

type Shape = Exclude<FullObject, { shape: 'group' | 'model' | 'mesh' }>;

/** A mesh that equal shapes share, and the scale that gives it this shape's size. */
export function shapeMesh(object: Shape): { mesh: Mesh; size: Vec3 } {
  switch (object.shape) {
    case 'sphere':
      return { mesh: shared(sphere, object.segments), size: splat(object.radius) };
    case 'box':
      return { mesh: shared(box), size: object.size };
    case 'plane':
      return { mesh: shared(plane), size: [object.size[0], Math.min(...object.size), object.size[1]] };
    case 'disk':
      return { mesh: shared(disk, object.innerRadius / object.radius, object.segments), size: splat(object.radius) };
    case 'cylinder':
    case 'cone': {
      const taper = object.shape === 'cone' ? object.topRadius / object.radius : 1;
      return {
        mesh: shared(cone, taper, object.capped, object.segments),
        size: [object.radius, object.height, object.radius],
      };
    }
    case 'torus':
      return { mesh: shared(torus, object.tube / object.radius, object.segments), size: splat(object.radius) };
  }
}

/** The objects that use a mesh keep it alive; this table does not. */
const meshes = new Map<string, WeakRef<Mesh>>();
const collected = new FinalizationRegistry<string>((key) => {
  if (!meshes.get(key)?.deref()) meshes.delete(key);
});
const BUILDERS: readonly unknown[] = [sphere, box, plane, disk, cone, torus];

function shared<Args extends unknown[]>(build: (...args: Args) => Mesh, ...args: Args): Mesh {
  const key = `${BUILDERS.indexOf(build)} ${args}`;
  const known = meshes.get(key)?.deref();
  if (known) return known;
  const mesh = build(...args);
  meshes.set(key, new WeakRef(mesh));
  collected.register(mesh, key);
  return mesh;
}
