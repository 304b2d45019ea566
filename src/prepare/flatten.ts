import { mat4d } from 'wgpu-matrix';
import { InputError } from '../errors.ts';
import type { Matrix } from '../geometry/matrix.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { compose } from '../geometry/transform.ts';
import { ONE, splat, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { Scene } from '../scene/scene.ts';
import type { Material } from '../scene/schema/materials.ts';
import { type FullObject, objectSchema, type SceneObject } from '../scene/schema/objects.ts';
import { checkMaterialName, checkObject, MAX_NESTING, parseWith } from '../scene/validate.ts';
import { inlineMesh, LISTS } from './inline-mesh.ts';
import { memoWeak } from './memo.ts';
import { shapeMesh } from './shapes.ts';

/** One mesh at one place in the scene. */
export interface Placed {
  readonly mesh: Mesh;
  /** From the mesh's space to the scene's. */
  readonly matrix: Matrix;
  /** The part of `matrix` that gives a shared mesh its shape's size. */
  readonly shapeSize?: Vec3;
  readonly material: Material;
  /** The material's key in the scene's `materials`, if it comes from there. */
  readonly materialName?: string;
  /** Where the object is in the scene, such as `objects[2].children[0]`. */
  readonly path: string;
  readonly name?: string;
}

type Surface = Pick<Placed, 'material' | 'materialName'>;

const DEFAULT_SURFACE: Surface = { material: {} };
/** Turns +z to +y. */
const UPRIGHT = compose(ZERO, [-90, 0, 0], ONE);

/** Lists every mesh of a scene, in the order of its objects, and checks the objects on the way. */
export function flatten(scene: Pick<Scene, 'objects' | 'materials' | 'assets'>): Placed[] {
  const placed: Placed[] = [];

  function visit(object: SceneObject, path: string, parent: Matrix | null, inherited: Surface, depth: number): void {
    if (depth > MAX_NESTING) {
      throw new InputError(`groups nest more than ${MAX_NESTING} deep, or one holds itself`, {
        at: path.split('.')[0],
      });
    }
    if (typeof object !== 'object' || object === null) throw new InputError('must be an object', { at: path });
    const { local, mesh, shapeSize } = resolve(object, path);
    const matrix = parent ? mat4d.multiply(parent, local) : local;
    const own = object.material === undefined ? undefined : surfaceOf(scene, object.material, path);
    const surface = own ?? inherited;
    if (mesh) placed.push({ mesh, matrix, shapeSize, path, name: object.name, ...surface });
    else if (object.shape === 'model') placeModel(object, path, matrix, surface);
    else if (object.shape === 'group') {
      for (const [i, child] of (object.children ?? []).entries()) {
        visit(child, `${path}.children[${i}]`, matrix, surface, depth + 1);
      }
    }
  }

  function placeModel(object: SceneObject & { shape: 'model' }, path: string, matrix: Matrix, surface: Surface): void {
    const model = lookUp(scene.assets?.models, object.file);
    if (!model)
      throw new InputError(`"${object.file}" is not loaded; open the scene with load`, { at: `${path}.file` });
    for (const part of model.parts) {
      const fromFile = surface === DEFAULT_SURFACE ? lookUp(model.materials, part.material) : undefined;
      const material = lookUp(object.materials, part.material) ?? fromFile;
      placed.push({
        mesh: part.mesh,
        matrix: part.matrix ? mat4d.multiply(matrix, part.matrix) : matrix,
        path,
        name: part.name ?? object.name,
        ...(material ? { material } : surface),
      });
    }
  }

  for (const [i, object] of (scene.objects ?? []).entries()) visit(object, `objects[${i}]`, null, DEFAULT_SURFACE, 0);
  return placed;
}

export function namedMaterial(materials: Scene['materials'] = {}, name: string, path: string): Material {
  checkMaterialName(name, materials, `${path}.material`);
  return materials[name];
}

function surfaceOf({ materials }: Pick<Scene, 'materials'>, material: string | Material, path: string): Surface {
  if (typeof material !== 'string') return { material };
  return { material: namedMaterial(materials, material, path), materialName: material };
}

/** A name such as "constructor" must not find what every object inherits. */
function lookUp<Value>(table: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** Checks one object, without its children. `local` leads to its parent's space. */
const resolve = memoWeak((object: SceneObject, path: string): { local: Matrix; mesh?: Mesh; shapeSize?: Vec3 } => {
  const full = parseWith(objectSchema, withoutLongLists(object), path);
  const local = localMatrix(full, path);
  if (object.shape === 'mesh') return { local, mesh: inlineMesh(object, path) };
  if (full.shape === 'model' && full.upAxis === 'z') return { local: mat4d.multiply(local, UPRIGHT) };
  if (full.shape === 'group' || full.shape === 'model' || full.shape === 'mesh') return { local };
  checkObject(full, path);
  const { mesh, size } = shapeMesh(full);
  return { local: mat4d.scale(local, size, local), mesh, shapeSize: size };
});

/** Children and vertices are checked on their own, so that editing the object does not check them again. */
function withoutLongLists(object: SceneObject): SceneObject {
  if (object.shape === 'mesh') return { ...object, ...Object.fromEntries(LISTS.map((name) => [name, []])) };
  return object.shape === 'group' && Array.isArray(object.children) ? { ...object, children: [] } : object;
}

function localMatrix({ matrix, translate, rotate, scale }: FullObject, path: string): Matrix {
  if (!matrix) return compose(translate, rotate, typeof scale === 'number' ? splat(scale) : scale);
  if (matrix[3] || matrix[7] || matrix[11] || matrix[15] !== 1) {
    throw new InputError('must be given by columns, with a last row of 0, 0, 0, 1', { at: `${path}.matrix` });
  }
  return new Float64Array(matrix);
}
