import type { Primitive } from '../geometry/exact.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { polygon } from '../geometry/polygon.ts';
import { quadric } from '../geometry/quadric.ts';
import { box, cone, disk, plane, sphere, torus } from '../geometry/shapes.ts';
import { terrain } from '../geometry/terrain.ts';
import { ONE, splat, type Vec3 } from '../geometry/vec3.ts';
import type { FullObject } from '../scene/schema/objects.ts';
import type { Surface } from './surfaces.ts';
import { WeakTable } from './weak-table.ts';

type Shape = Exclude<FullObject, { shape: 'group' | 'csg' | 'ifs' | 'model' | 'mesh' } | Surface>;

/** A mesh that equal shapes share, and the scale that gives it this shape's size. */
export function shapeMesh(object: Shape, at: string): { mesh: Mesh; size: Vec3 } {
  switch (object.shape) {
    case 'sphere':
      return { mesh: shared(sphere, object.segments), size: splat(object.radius) };
    case 'terrain': {
      const { seed, roughness, levels, size, height, seaLevel, island } = object;
      return { mesh: shared(terrain, { seed, roughness, levels, size, height, seaLevel, island }), size: ONE };
    }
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
    case 'quadric': {
      const [min, max] = object.bounds;
      return { mesh: shared(quadric, object.coefficients, { min, max }, object.capped), size: ONE };
    }
    case 'polygon': {
      const { points, holes } = object;
      return { mesh: meshes.get(JSON.stringify([points, holes]), () => polygon(points, holes, at)), size: ONE };
    }
  }
}

const BOX: Primitive = { kind: 'box' };

/** The true surface of a mesh, if it has one that is closed. A box alone needs none, since its triangles are exact. */
export function primitiveOf(mesh: Mesh): Primitive | undefined {
  const shape = mesh === shared(box) ? BOX : mesh.exact?.shape;
  if (!shape || shape.kind === 'csg' || 'program' in shape || shape.kind === 'disk') return undefined;
  return 'capped' in shape && !shape.capped ? undefined : shape;
}

const meshes = new WeakTable<Mesh>();
const BUILDERS: readonly unknown[] = [sphere, box, plane, disk, cone, torus, quadric, terrain];

function shared<Args extends unknown[]>(build: (...args: Args) => Mesh, ...args: Args): Mesh {
  return meshes.get(`${BUILDERS.indexOf(build)} ${JSON.stringify(args)}`, () => build(...args));
}
