// Aims a camera from each light at what casts shadows. The rasteriser draws their z-buffers.

import { type Bounds, centreOf, cornersOf, EMPTY_BOUNDS, isEmpty, union } from '../geometry/bounds.ts';
import { transformNormal, transformPoint } from '../geometry/matrix.ts';
import {
  add,
  addScaled,
  clamp,
  distance,
  dot,
  negate,
  normalize,
  scale,
  sub,
  type Vec2,
  type Vec3,
  vec3At,
  ZERO,
} from '../geometry/vec3.ts';
import { prepareCamera } from './camera.ts';
import { coveragesOf } from './coverage.ts';
import { basisOf, diagonalOf, type ResolvedCamera } from './framing.ts';
import { SOLID_MASK } from './masks.ts';
import { boundsReach, flatNormalOf, isConvex } from './measure.ts';
import { memoWeak } from './memo.ts';
import type { Frame, Instance, PreparedCamera, PreparedLight } from './prepared.ts';
import { AT_CENTRES } from './samples.ts';

const MAX_SHADOW_MAPS = 48;
/** Texels left around what a map must hold, for its filter. */
const BORDER = 4;
/** The widest half angle that one map serves, as a tangent. Beyond it, a light gets a cube of six. */
const WIDEST_CONE = 1.5;
const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

export interface ShadowPlan {
  readonly size: number;
  /** Along each side of the filter. */
  readonly taps: 3 | 5;
  /** One for each map. Its z-buffer is the map. */
  readonly frames: readonly Frame[];
  /** For each light, its first map and how many it has: none, one, or a cube's in the order of AXES. */
  readonly places: readonly Vec2[];
}

type Aim = Partial<ResolvedCamera> & Pick<ResolvedCamera, 'position' | 'target'>;

/** Null if the frame needs no map. */
export const shadowPlanOf = memoWeak((frame: Frame): ShadowPlan | null => {
  const { settings } = frame;
  if (settings.method !== 'raster' || settings.show !== 'color' || !settings.shadows) return null;
  const wanted = settings.shadowSize ?? clamp(2 ** Math.ceil(Math.log2(Math.max(...settings.size) - 1)), 256, 2048);
  const size = 32 * Math.ceil(wanted / 32);
  const frames: Frame[] = [];
  const places = frame.lighting.lights.map((light): Vec2 => {
    const only = light.shadows && light.kind !== 'patch' ? castersOf(frame, light) : [];
    const bounds = only.map((instance) => frame.instances[instance].bounds).reduce(union, EMPTY_BOUNDS);
    const fitted = fittedBounds(frame, only);
    if (isEmpty(fitted)) return [0, 0];
    const room = size / (size - 2 * BORDER);
    const aims =
      light.kind === 'directional' ? [parallelAim(frame, light, fitted, bounds, room)] : aimsFrom(light, fitted, room);
    if (frames.length + aims.length > MAX_SHADOW_MAPS) return [0, 0];
    const maps = aims.map((aim) => mapFrame(frame, prepareCamera({ ...LENS, ...aim }, bounds, size, ZERO), size, only));
    return [frames.push(...maps) - maps.length, maps.length];
  });
  if (frames.length === 0) return null;
  return { size, taps: hasScreenDoors(frames[0]) ? 5 : 3, frames, places };
});

const hasScreenDoors = (frame: Frame): boolean =>
  coveragesOf(frame).some(
    ({ mask, cut }, i) =>
      mask !== SOLID_MASK || (cut && frame.materials[frame.instances[i].material].alphaCutoff === null),
  );

const LENS = {
  up: [0, 1, 0],
  projection: 'perspective',
  fov: 90,
  height: 1,
  shift: [0, 0],
  oblique: [0, 0],
  aperture: 0,
} as const;

function mapFrame(frame: Frame, camera: PreparedCamera, size: number, only: readonly number[]): Frame {
  const settings = {
    ...frame.settings,
    ...AT_CENTRES,
    size: [size, size],
    show: 'shadow',
    transparency: 'mask',
  } as const;
  return { ...frame, settings, camera, only, run: { first: 0, count: 1, selective: false } };
}

/** Whether two frames give the same map. */
export function sameMap(a: Frame, b: Frame | undefined): boolean {
  const same = (key: keyof Frame): boolean => a[key] === b?.[key];
  const keyOf = (frame?: Frame): string =>
    [frame?.settings.size, frame?.settings.shading, frame?.settings.style, frame?.camera.toClip, frame?.only].join();
  return (['meshes', 'instances', 'materials', 'textures', 'sections'] as const).every(same) && keyOf(a) === keyOf(b);
}

const sceneBounds = memoWeak((instances: readonly Instance[]) =>
  instances.map(({ bounds }) => bounds).reduce(union, EMPTY_BOUNDS),
);

/** All but the floors and walls that have nothing behind them. Those are large, and would take the map's texels. */
function castersOf({ instances, meshes }: Frame, light: PreparedLight): number[] {
  const all = sceneBounds(instances);
  return [...instances.keys()].filter((index) => {
    const { mesh, toWorld, toObject } = instances[index];
    const flat = flatNormalOf(meshes[mesh]);
    if (!flat) return true;
    const normal = normalize(transformNormal(toObject, flat));
    const point = transformPoint(toWorld, vec3At(meshes[mesh].positions, 0));
    const travel = light.kind === 'directional' ? light.direction : sub(point, light.position);
    const behind = dot(normal, travel) > 0 ? normal : negate(normal);
    return boundsReach(all, behind) - dot(behind, point) > 1e-4 * diagonalOf(all);
  });
}

/**
 * What the map must hold. A convex table or ground cannot shadow itself, so if it is the largest caster, and all that
 * it may shadow is among the others, only they need to fit. Seen from inside, or cut open, it is a room.
 */
function fittedBounds({ instances, meshes, camera, sections }: Frame, casters: readonly number[]): Bounds {
  const sizeOf = (index: number): number => diagonalOf(instances[index].bounds);
  const largest = casters.reduce((best, index) => (sizeOf(index) > sizeOf(best) ? index : best), casters[0]);
  const isSolid = ({ mesh, toObject }: Instance): boolean => {
    const { min, max } = meshes[mesh].bounds;
    const holdsEye = transformPoint(toObject, camera.rayOrigin.centre).every(
      (x, axis) => x > min[axis] && x < max[axis],
    );
    return isConvex(meshes[mesh]) && !holdsEye && sections.length === 0;
  };
  const spared = casters.length === instances.length && casters.length > 0 && isSolid(instances[largest]);
  const fitted = casters.filter((index) => !spared || index !== largest);
  return fitted.map((index) => instances[index].bounds).reduce(union, EMPTY_BOUNDS);
}

/** Fits the casters, or if that is far less, the part of them whose shadows the camera can see. */
function parallelAim(
  { camera, settings }: Frame,
  { direction }: PreparedLight,
  bounds: Bounds,
  casters: Bounds,
  room: number,
): Aim {
  const { right, up } = basisOf(direction, LENS.up);
  const seen = cornersOf({ min: [-0.5, -0.5, camera.depthRange[0]], max: [0.5, 0.5, camera.depthRange[1]] }).map(
    ([x, y, depth]) => {
      const [origin, way] = [camera.rayOrigin, camera.rayDirection].map(({ centre, perX, perY }) =>
        addScaled(addScaled(centre, perX, x * settings.size[0]), perY, y * settings.size[1]),
      );
      return addScaled(origin, way, depth);
    },
  );
  const whole = [right, up].map((axis) => [-boundsReach(bounds, negate(axis)), boundsReach(bounds, axis)]);
  const cropped = [right, up].map((axis, i) => {
    const along = seen.map((corner) => dot(corner, axis));
    return [Math.max(whole[i][0], Math.min(...along)), Math.min(whole[i][1], Math.max(...along))];
  });
  const sideOf = (spans: number[][]): number => Math.max(...spans.map(([low, high]) => high - low));
  const spans = sideOf(cropped) > 0 && sideOf(cropped) < 0.7 * sideOf(whole) ? cropped : whole;
  const [x, y] = spans.map(([low, high]) => (low + high) / 2);
  const target = addScaled(add(scale(right, x), scale(up, y)), direction, dot(direction, centreOf(casters)));
  const position = addScaled(target, direction, -diagonalOf(casters));
  return { projection: 'orthographic', position, target, height: room * sideOf(spans) || 1 };
}

function aimsFrom({ kind, position, direction, cone }: PreparedLight, bounds: Bounds, room: number): Aim[] {
  const reach = Math.max(distance(position, centreOf(bounds)), diagonalOf(bounds));
  const aim = (axis: Vec3, tangent: number): Aim => ({
    position,
    target: addScaled(position, axis, reach),
    fov: (360 / Math.PI) * Math.atan(room * tangent),
  });
  const toCasters = basisOf(sub(centreOf(bounds), position), LENS.up);
  const tangents = cornersOf(bounds).map((corner) => {
    const [x, y, depth] = [toCasters.right, toCasters.up, toCasters.forward].map((axis) =>
      dot(axis, sub(corner, position)),
    );
    return depth > 0 ? Math.max(Math.abs(x), Math.abs(y), 1e-6 * depth) / depth : Infinity;
  });
  const [overCasters, rim] = [Math.max(...tangents), -cone[1] / cone[0]];
  const overCone = kind === 'spot' && rim > 0 ? Math.sqrt(1 - rim * rim) / rim : Infinity;
  if (Math.min(overCasters, overCone) > WIDEST_CONE) return AXES.map((axis) => aim(axis, 1));
  return [overCone < overCasters ? aim(direction, overCone) : aim(toCasters.forward, overCasters)];
}
