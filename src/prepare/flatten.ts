import { mat4d } from 'wgpu-matrix';
import { InputError } from '../errors.ts';
import type { Matrix } from '../geometry/matrix.ts';
import type { Mesh } from '../geometry/mesh.ts';
import type { Solid } from '../geometry/solid.ts';
import { compose, invertible } from '../geometry/transform.ts';
import { ONE, type Vec3, ZERO } from '../geometry/vec3.ts';
import { checkClips } from '../scene/clips.ts';
import type { Scene } from '../scene/scene.ts';
import type { Material } from '../scene/schema/materials.ts';
import { objectSchema, type SceneObject } from '../scene/schema/objects.ts';
import { checkMaterialName, checkObject, MAX_NESTING, parseWith } from '../scene/validate.ts';
import { solidParts } from './csg.ts';
import { placeIfs } from './ifs.ts';
import { inlineMesh, LISTS } from './inline-mesh.ts';
import { localMatrix } from './local-matrix.ts';
import { memoWeak } from './memo.ts';
import { posedParts } from './pose.ts';
import { shapeMesh } from './shapes.ts';
import { isSurface, surfaceMeshes } from './surfaces.ts';

/** One mesh at one place in the scene. */
export interface Placed {
  readonly mesh: Mesh;
  /** What the mesh is a deformed copy of. Only their positions, normals and tangents differ. */
  readonly rest?: Mesh;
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
  /** For a part of a csg, the leaves that it shows. */
  readonly members?: readonly Placed[];
}

type Surface = Pick<Placed, 'material' | 'materialName'>;

const DEFAULT_SURFACE: Surface = { material: {} };
/** Turns +z to +y. */
const UPRIGHT = compose(ZERO, [-90, 0, 0], ONE);

type Contents = Pick<Scene, 'objects' | 'materials' | 'assets'>;

/** Where an object is, and what it inherits. */
interface Context {
  readonly path: string;
  readonly matrix: Matrix | null;
  readonly surface: Surface;
  readonly depth: number;
}

/** An object with its own transform and material applied. */
interface Entered extends Context, Pick<Placed, 'shapeSize'> {
  readonly matrix: Matrix;
  readonly meshes?: readonly Mesh[];
}

/** Lists every mesh of a scene, in the order of its objects, and checks the objects on the way. */
export function flatten(scene: Contents): Placed[] {
  const placed: Placed[] = [];

  function visit(object: SceneObject, context: Context): void {
    const here = enter(scene, object, context);
    if (object.shape === 'group') mapChildren(object, here, visit);
    else if (object.shape === 'ifs') for (const copy of copiesOf(object, here)) placed.push(copy);
    else
      for (const part of object.shape === 'csg' ? placeSolid(scene, object, here) : placeLeaf(scene, object, here))
        placed.push(part);
  }

  function copiesOf(ifs: SceneObject & { shape: 'ifs' }, here: Entered): Placed[] {
    return placeIfs(ifs, here, (children) => {
      const start = placed.length;
      mapChildren({ children }, { ...here, matrix: null }, visit);
      return placed.splice(start);
    });
  }

  for (const [i, object] of (scene.objects ?? []).entries()) {
    visit(object, { path: `objects[${i}]`, matrix: null, surface: DEFAULT_SURFACE, depth: 0 });
  }
  return placed;
}

function enter(scene: Contents, object: SceneObject, { path, matrix, surface, depth }: Context): Entered {
  if (depth > MAX_NESTING) {
    throw new InputError(`groups nest more than ${MAX_NESTING} deep, or one holds itself`, { at: path.split('.')[0] });
  }
  if (typeof object !== 'object' || object === null) throw new InputError('must be an object', { at: path });
  const { local, meshes, shapeSize } = resolve(object, path);
  return {
    path,
    depth,
    meshes,
    shapeSize,
    matrix: matrix ? mat4d.multiply(matrix, local) : local,
    surface: object.material === undefined ? surface : surfaceOf(scene, object.material, path),
  };
}

function mapChildren<Result>(
  { children = [] }: { children?: readonly SceneObject[] },
  { path, matrix, surface, depth }: Context,
  visit: (child: SceneObject, context: Context) => Result,
): Result[] {
  return children.map((child, i) =>
    visit(child, { path: `${path}.children[${i}]`, matrix, surface, depth: depth + 1 }),
  );
}

function placeLeaf(
  scene: Contents,
  object: SceneObject,
  { meshes = [], matrix, shapeSize, path, surface }: Entered,
): Placed[] {
  if (object.shape !== 'model')
    return meshes.map((mesh) => ({ mesh, matrix, shapeSize, path, name: object.name, ...surface }));
  const model = lookUp(scene.assets?.models, object.file);
  if (!model) throw new InputError(`"${object.file}" is not loaded; open the scene with load`, { at: `${path}.file` });
  checkClips(object, scene.assets, path);
  return posedParts(model, object, scene.assets).map((part) => {
    const fromFile = surface === DEFAULT_SURFACE ? lookUp(model.materials, part.material) : undefined;
    const material = lookUp(object.materials, part.material) ?? fromFile;
    return {
      mesh: part.mesh,
      rest: part.rest,
      matrix: part.matrix ? mat4d.multiply(matrix, part.matrix) : matrix,
      path,
      name: part.name ?? object.name,
      ...(material ? { material } : surface),
    };
  });
}

function placeSolid(scene: Contents, csg: SceneObject & { shape: 'csg' }, whole: Entered): Placed[] {
  const leaves: Placed[] = [];

  function gather(object: SceneObject, context: Context): Solid {
    const here = enter(scene, object, context);
    if (object.shape === 'group') return { operation: 'union', children: mapChildren(object, here, gather) };
    if (object.shape === 'csg') return { operation: object.operation, children: mapChildren(object, here, gather) };
    if (object.shape === 'ifs') throw new InputError('an ifs cannot be part of a csg', { at: here.path });
    const parts = placeLeaf(scene, object, here);
    checkClosed(object, parts, here.path);
    // What is scaled flat holds nothing.
    const solid = parts.filter(({ mesh, matrix }) => mesh.indices.length > 0 && invertible(matrix) === matrix);
    return { pieces: solid.map((part) => leaves.push(part) - 1) };
  }

  const children = mapChildren(csg, { ...whole, matrix: null }, gather);
  const { matrix, path } = whole;
  return solidParts(csg, { operation: csg.operation, children }, leaves, { matrix, path, name: csg.name });
}

function checkClosed(object: SceneObject, parts: readonly Placed[], at: string): void {
  const isUncapped = 'capped' in object && object.capped === false;
  const isWire =
    parts.some(({ mesh }) => mesh.lines?.length || mesh.points?.length) &&
    parts.every(({ mesh }) => mesh.indices.length === 0);
  if (!isUncapped && !isWire && !['plane', 'disk', 'polygon', 'terrain'].includes(object.shape)) return;
  const kind = isUncapped ? `an uncapped ${object.shape}` : `a ${object.shape}${isWire ? ' with no faces' : ''}`;
  throw new InputError(`${kind} is not closed, so it cannot be part of a csg`, { at });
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
const resolve = memoWeak((object: SceneObject, path: string): { local: Matrix; meshes?: Mesh[]; shapeSize?: Vec3 } => {
  const full = parseWith(objectSchema, withoutLongLists(object), path);
  const placed = localMatrix(full, path);
  const local = 'upAxis' in full && full.upAxis === 'z' ? mat4d.multiply(placed, UPRIGHT) : placed;
  if (object.shape === 'mesh') return { local, meshes: [inlineMesh(object, path)] };
  if (isSurface(full)) return { local, meshes: surfaceMeshes(full, path) };
  if (full.shape === 'ifs') return { local };
  if (full.shape === 'group' || full.shape === 'csg' || full.shape === 'model' || full.shape === 'mesh')
    return { local };
  checkObject(full, path);
  const { mesh, size } = shapeMesh(full, path);
  return { local: mat4d.scale(local, size, local), meshes: [mesh], shapeSize: size };
});

/** Children and vertices are checked on their own, so that editing the object does not check them again. */
function withoutLongLists(object: SceneObject): SceneObject {
  if (object.shape === 'mesh') return { ...object, ...Object.fromEntries(LISTS.map((name) => [name, []])) };
  const isParent = object.shape === 'group' || object.shape === 'csg' || object.shape === 'ifs';
  return isParent && Array.isArray(object.children) ? { ...object, children: [] } : object;
}
