import { mat4d } from 'wgpu-matrix';
import { InputError } from '../errors.ts';
import { type Bounds, centreOf, EMPTY_BOUNDS, union } from '../geometry/bounds.ts';
import { type Matrix, transformPoint } from '../geometry/matrix.ts';
import { determinant, invertible } from '../geometry/transform.ts';
import { add, mul, ONE, scale, sub, type Vec3 } from '../geometry/vec3.ts';
import type { Material } from '../scene/schema/materials.ts';
import type { Placed } from './flatten.ts';
import { memoWeak, sameItems } from './memo.ts';
import { prepareDeformed, prepareMesh, prepareStrokeMesh, type Unit } from './mesh.ts';
import type { Instance, OwnSpace, PreparedMesh, StrokeMesh } from './prepared.ts';

/** A prepared mesh in scene space. */
export interface Placement {
  readonly mesh: number;
  readonly material: number;
  readonly matrix: Matrix;
  readonly own: OwnSpace;
  readonly bounds: Bounds;
}

/** Where everything is, whatever the camera and the materials' values. */
export interface Layout {
  readonly meshes: readonly PreparedMesh[];
  readonly placements: readonly Placement[];
  readonly strokeMeshes: readonly StrokeMesh[];
  readonly strokes: readonly Placement[];
  readonly bounds: Bounds;
}

/** Single precision must hold the square of a distance. */
const MAX_COORDINATE = 1e18;
const isInRange = (x: number): boolean => Math.abs(x) < MAX_COORDINATE;

const [rigidUnit, deformedUnit] = [memoWeak(prepareMesh), memoWeak(prepareDeformed)];
const strokeUnit = memoWeak(prepareStrokeMesh);

type Source = Pick<Placed, 'mesh' | 'rest' | 'path'>;

const unitMeshOf = ({ mesh, rest, path }: Source): Unit<PreparedMesh> =>
  rest ? deformedUnit(mesh, rigidUnit(rest, path).mesh, path) : rigidUnit(mesh, path);
const unitStrokesOf = ({ mesh, path }: Source): Unit<StrokeMesh> => strokeUnit(mesh, path);

export interface LaidOut {
  readonly layout: Layout;
  /** The first user of each material. */
  readonly materialUsers: readonly Placed[];
  /** The source of each placement. */
  readonly owners: readonly Placed[];
}

/** Objects that are scaled to no area are left out. */
export function layOut(placed: readonly Placed[]): LaidOut {
  const materials = new Map<string | Material, number>();
  const materialUsers: Placed[] = [];
  let bounds = EMPTY_BOUNDS;

  function placeAll<Prepared extends { bounds: Bounds }>(
    items: readonly Placed[],
    unitOf: (source: Source) => Unit<Prepared>,
  ): [Prepared[], Placement[], Placed[]] {
    const meshes = new Map<Prepared, number>();
    const placements: Placement[] = [];
    const owners: Placed[] = [];
    // The parts of a model that share a matrix share a projection too. A pose does not stretch it.
    const wholes = new Map<Matrix, Bounds>();
    for (const item of items) {
      const { mesh, centre, size } = unitOf({ mesh: item.rest ?? item.mesh, path: item.path });
      const [min, max] = [mesh.bounds.min, mesh.bounds.max].map((corner) => add(centre, scale(corner, size)));
      wholes.set(item.matrix, union(wholes.get(item.matrix) ?? EMPTY_BOUNDS, { min, max }));
    }
    for (const item of items) {
      const { mesh, centre, size } = unitOf(item);
      const matrix = unitToScene(item, centre, size, mesh.bounds);
      if (!matrix) continue;
      const material = indexIn(materials, item.materialName ?? item.material);
      materialUsers[material] ??= item;
      const own = ownSpaceOf(item, centre, size, wholes.get(item.matrix) ?? EMPTY_BOUNDS);
      const placement = {
        mesh: indexIn(meshes, mesh),
        material,
        matrix,
        own,
        bounds: placedBounds(matrix, mesh.bounds),
      };
      placements.push(placement);
      owners.push(item);
      bounds = union(bounds, placement.bounds);
    }
    return [[...meshes.keys()], placements, owners];
  }

  const withFaces = placed.filter(({ mesh }) => mesh.indices.length > 0);
  const withStrokes = placed.filter(({ mesh }) => mesh.lines?.length || mesh.points?.length);
  const [meshes, placements, owners] = placeAll(withFaces, unitMeshOf);
  const [strokeMeshes, strokes] = placeAll(withStrokes, unitStrokesOf);
  return { layout: { meshes, placements, strokeMeshes, strokes, bounds }, materialUsers, owners };
}

function ownSpaceOf({ shapeSize = ONE }: Placed, centre: Vec3, size: number, whole: Bounds): OwnSpace {
  return {
    ownScale: scale(shapeSize, size),
    ownOffset: mul(shapeSize, centre),
    fitCentre: mul(shapeSize, centreOf(whole)),
    fitSize: mul(shapeSize, sub(whole.max, whole.min)),
  };
}

function unitToScene(item: Placed, centre: Vec3, size: number, { min, max }: Bounds): Matrix | null {
  const matrix = mat4d.translate(item.matrix, centre);
  mat4d.uniformScale(matrix, size, matrix);
  if (matrix.every(isInRange) && min.every(isInRange) && max.every(isInRange)) return invertible(matrix);
  throw new InputError(`lies or reaches beyond ${MAX_COORDINATE.toExponential()}`, { at: item.path });
}

export function sameLayout(a: Layout, b: Layout): boolean {
  const samePlacement = (p: Placement, q: Placement): boolean =>
    p.mesh === q.mesh &&
    p.material === q.material &&
    sameItems(p.matrix, q.matrix) &&
    sameItems(p.own.ownScale, q.own.ownScale);
  return (
    sameItems(a.meshes, b.meshes) &&
    sameItems(a.placements, b.placements, samePlacement) &&
    sameItems(a.strokeMeshes, b.strokeMeshes) &&
    sameItems(a.strokes, b.strokes, samePlacement)
  );
}

export function toWorldOf({ matrix }: Placement, origin: Vec3): Matrix {
  const toWorld = matrix.slice();
  for (let axis = 0; axis < 3; axis++) toWorld[12 + axis] -= origin[axis];
  return toWorld;
}

export function instancesOf({ meshes, placements }: Layout, origin: Vec3): Instance[] {
  return placements.map((placement) => {
    const { mesh, material, own } = placement;
    const toWorld = toWorldOf(placement, origin);
    return {
      mesh,
      material,
      own,
      toWorld,
      toObject: mat4d.inverse(toWorld),
      mirrored: determinant(toWorld) < 0,
      bounds: placedBounds(toWorld, meshes[mesh].bounds),
    };
  });
}

function indexIn<Key>(indices: Map<Key, number>, key: Key): number {
  const index = indices.get(key) ?? indices.size;
  indices.set(key, index);
  return index;
}

/** The bounds of a transformed box, from its centre and half size: far less work than its eight corners. */
function placedBounds(m: Matrix, bounds: Bounds): Bounds {
  const centre = transformPoint(m, centreOf(bounds));
  const [x, y, z] = scale(sub(bounds.max, bounds.min), 0.5);
  const half: Vec3 = [
    Math.abs(m[0] * x) + Math.abs(m[4] * y) + Math.abs(m[8] * z),
    Math.abs(m[1] * x) + Math.abs(m[5] * y) + Math.abs(m[9] * z),
    Math.abs(m[2] * x) + Math.abs(m[6] * y) + Math.abs(m[10] * z),
  ];
  return { min: sub(centre, half), max: add(centre, half) };
}
