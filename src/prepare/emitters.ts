// Emitting surfaces are cut into many small elements, and those are clustered into a few patch lights.

import { boundsOf } from '../geometry/bounds.ts';
import { transformPoint } from '../geometry/matrix.ts';
import { transformArea } from '../geometry/transform.ts';
import {
  add,
  addScaled,
  clamp,
  dot,
  length,
  mix,
  negate,
  normalize,
  ONE,
  scale,
  sub,
  type Vec3,
  vec3At,
  ZERO,
} from '../geometry/vec3.ts';
import { diagonalOf } from './framing.ts';
import type { Layout } from './layout.ts';
import { isLamp } from './materials.ts';
import { faceArea } from './measure.ts';
import { memoWeak } from './memo.ts';
import type { Plane, PreparedLight, PreparedMaterial, PreparedMesh } from './prepared.ts';
import { GOLDEN_RATIO, radicalInverse } from './samples.ts';

const PATCHES_PER_SIDE = 16;
const MAX_PATCHES = 64;
const MAX_ELEMENTS_PER_MESH = 1024;
const ELEMENT_BUDGET = 8192;

/** A material that gives light. */
export interface Emitter {
  readonly material: number;
  readonly radiance: Vec3;
  readonly backEmission: boolean;
}

interface Element {
  readonly position: Vec3;
  readonly normal: Vec3;
  readonly area: number;
  readonly radiance: Vec3;
}

/** `features` are position and normal, which clustering treats as six coordinates. */
interface Member extends Element {
  readonly features: readonly number[];
  readonly power: number;
}

interface Cluster {
  readonly members: readonly Member[];
  readonly mean: readonly number[];
  /** The feature that varies most, and the variance of all, times the power. */
  readonly axis: number;
  readonly spread: number;
}

export function emittersOf(materials: readonly PreparedMaterial[]): Emitter[] {
  return materials.flatMap((values, material) => {
    const { emission, opacity, backEmission } = values;
    return isLamp(values) ? [{ material, radiance: scale(emission, opacity), backEmission }] : [];
  });
}

/** At most `limit` patches, in scene space, that together have the power of what the `cuts` leave of the emitters. */
export function emitterPatches(
  layout: Layout,
  emitters: readonly Emitter[],
  limit: number,
  cuts: readonly Plane[],
): PreparedLight[] {
  const byMaterial = new Map(emitters.map((emitter) => [emitter.material, emitter]));
  const sides = layout.placements.flatMap((placement) => {
    const emitter = byMaterial.get(placement.material);
    if (!emitter) return [];
    return (emitter.backEmission ? [false, true] : [false]).map((back) => ({ ...placement, ...emitter, back }));
  });
  const count = clamp(2 ** Math.floor(Math.log2(ELEMENT_BUDGET / sides.length)), 1, MAX_ELEMENTS_PER_MESH);
  const whole = sides.flatMap(({ mesh, matrix, radiance, back }, side) => {
    const sample = samplerOf(layout.meshes[mesh]);
    if (!sample) return [];
    return Array.from({ length: count }, (_, i): Element => {
      // Sides that get few elements take different ones, or they would all face the same way.
      const { position, area } = sample((side * count + i) % MAX_ELEMENTS_PER_MESH);
      const placed = transformArea(matrix, back ? negate(area) : area);
      return {
        position: transformPoint(matrix, position),
        normal: normalize(placed),
        area: length(placed) / count,
        radiance,
      };
    });
  });
  const elements = whole.filter(({ position }) =>
    cuts.every(([x, y, z, offset]) => dot([x, y, z], position) + offset >= 0),
  );
  return cluster(elements, Math.min(PATCHES_PER_SIDE * sides.length, MAX_PATCHES, limit)).map(patchOf);
}

type Sampler = (index: number) => { position: Vec3; area: Vec3 };

/** Gives points spread evenly over a mesh, each with its normal times the whole area. Null if there is no area. */
const samplerOf = memoWeak((mesh: PreparedMesh): Sampler | null => {
  const sums = new Float64Array(mesh.indices.length / 3 + 1);
  for (let i = 1; i < sums.length; i++) sums[i] = sums[i - 1] + length(faceArea(mesh, i - 1));
  const total = sums[sums.length - 1];
  if (total === 0) return null;
  return (index) => {
    const wanted = (radicalInverse(index) + 0.5 / MAX_ELEMENTS_PER_MESH) * total;
    let [low, high] = [0, sums.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = sums[middle] <= wanted ? [middle, high] : [low, middle];
    }
    const [a, b, c] = [0, 1, 2].map((corner) => vec3At(mesh.positions, mesh.indices[3 * low + corner]));
    const outward = Math.sqrt((wanted - sums[low]) / (sums[high] - sums[low]));
    const across = (radicalInverse(index) * MAX_ELEMENTS_PER_MESH * GOLDEN_RATIO + 0.5) % 1;
    return { position: mix(a, mix(b, c, across), outward), area: scale(normalize(faceArea(mesh, low)), total) };
  };
});

/** Halves the most spread cluster until there are enough. */
function cluster(elements: readonly Element[], count: number): Cluster[] {
  if (elements.length === 0) return [];
  const normalWeight = diagonalOf(boundsOf(elements.map(({ position }) => position))) / 2;
  const members = elements.map((element) => ({
    ...element,
    features: [...element.position, ...scale(element.normal, normalWeight)],
    power: element.area * dot(element.radiance, ONE),
  }));
  const clusters = [clusterOf(members)];
  while (clusters.length < count) {
    const widest = clusters.reduce((a, b) => (b.spread > a.spread ? b : a));
    const isLow = ({ features }: Member): boolean => features[widest.axis] < widest.mean[widest.axis];
    const halves = [widest.members.filter(isLow), widest.members.filter((member) => !isLow(member))];
    if (halves.some((half) => half.length === 0)) break;
    clusters.splice(clusters.indexOf(widest), 1, ...halves.map(clusterOf));
  }
  return clusters;
}

function clusterOf(members: readonly Member[]): Cluster {
  const weighted = (value: (member: Member) => number): number =>
    members.reduce((sum, member) => sum + member.power * value(member), 0);
  const power = weighted(() => 1);
  const mean = members[0].features.map((_, axis) => weighted(({ features }) => features[axis]) / power);
  const spreads = mean.map((centre, axis) => weighted(({ features }) => (features[axis] - centre) ** 2));
  return { members, mean, axis: spreads.indexOf(Math.max(...spreads)), spread: spreads.reduce((a, b) => a + b) };
}

function patchOf({ members, mean }: Cluster): PreparedLight {
  const offset = ({ features }: Member): number => features.reduce((sum, x, axis) => sum + (x - mean[axis]) ** 2, 0);
  const { position, normal } = members.reduce((a, b) => (offset(b) < offset(a) ? b : a));
  const centre = vec3At(mean, 0);
  const radiusSquared = members.reduce((sum, { area }) => sum + area, 0) / Math.PI;
  return {
    kind: 'patch',
    // The centre of a curved piece lies under its surface, which would shadow it.
    position: addScaled(centre, normal, dot(normal, sub(position, centre))),
    direction: normal,
    intensity: members.reduce((sum, { radiance, area }) => add(sum, scale(radiance, area)), ZERO),
    falloff: [radiusSquared, 0, 1],
    radius: Math.sqrt(radiusSquared),
    cone: [0, 1],
    shadows: true,
  };
}
