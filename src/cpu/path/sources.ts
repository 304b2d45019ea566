// Draws points on lamps and directions in the sky, and gives the density with which it would.

import { transformNormal, transformPoint } from '../../geometry/matrix.ts';
import { determinant } from '../../geometry/transform.ts';
import {
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  sub,
  type Vec2,
  type Vec3,
  ZERO,
} from '../../geometry/vec3.ts';
import type { Frame, Panorama } from '../../prepare/prepared.ts';
import type { Lamp, Sky, Sources, Sums } from '../../prepare/sources.ts';
import { surroundings, uvOf } from '../common/environment.ts';
import { weighted } from '../common/math.ts';
import { pointAt, triangleOf } from '../common/surface.ts';
import { fract } from '../common/texture.ts';
import { planeAt } from '../common/view.ts';
import { aboutPole, frameAround, inTriangle } from '../common/warps.ts';
import { FAR_AWAY } from '../trace/leave.ts';

export interface Source {
  readonly toLight: Vec3;
  readonly distance: number;
  readonly radiance: Vec3;
  /** By solid angle. */
  readonly density: number;
  /** Between the lamp's normal and the ray. */
  readonly cosine: number;
}

/** `rest` is where `u` fell within the item, which is as good as a new number. */
export function pick(sums: Sums, u: number): { index: number; rest: number } {
  let [low, high] = [0, sums.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sums[middle] <= u) low = middle;
    else high = middle;
  }
  return { index: low, rest: (u - sums[low]) / chanceOf(sums, low) };
}

const chanceOf = (sums: Sums, index: number): number => sums[index + 1] - sums[index];
const cellsOf = ({ cells, width }: Sky, row: number): Sums =>
  cells.subarray(row * (width + 1), (row + 1) * (width + 1));

/** Of the part of the unit sphere that shows from a point, which is all of it from inside. */
const capHeight = (toEye: Vec3): number => (length(toEye) > 1 ? 1 - 1 / length(toEye) : 2);

export class SourceSampler {
  private readonly lampOfInstance: Map<number, number>;

  constructor(
    private readonly frame: Frame,
    private readonly sources: Sources,
  ) {
    this.lampOfInstance = new Map(sources.lamps.map(({ instance }, index) => [instance, index]));
  }

  drawSource(origin: Vec3, choice: number, u: Vec2): Source | null {
    const { sky, skyShare, lamps, lampSums } = this.sources;
    if (sky && this.frame.panorama && choice < skyShare) return this.drawSky(sky, this.frame.panorama, u);
    if (lamps.length === 0) return null;
    return this.drawLamp(lamps[pick(lampSums, (choice - skyShare) / (1 - skyShare)).index], origin, u);
  }

  skyDensity(direction: Vec3): number {
    const { sky, skyShare } = this.sources;
    if (!sky || !this.frame.panorama) return 0;
    const [u, v] = uvOf(this.frame.panorama, direction);
    const row = Math.min(Math.floor((v * sky.width) / 2), sky.width / 2 - 1);
    const chance =
      chanceOf(sky.rows, row) * chanceOf(cellsOf(sky, row), Math.min(Math.floor(fract(u) * sky.width), sky.width - 1));
    return (
      (skyShare * chance * (sky.width / (2 * Math.PI)) ** 2) / Math.max(Math.hypot(direction[0], direction[2]), 1e-6)
    );
  }

  /** Points are drawn evenly in the mesh's space, and its transform stretches them by how they face. */
  lampDensity(instance: number, origin: Vec3, normal: Vec3, range: number, cosine: number): number {
    const index = this.lampOfInstance.get(instance);
    if (index === undefined) return 0;
    const { lamps, lampSums, skyShare } = this.sources;
    const { toObject, toWorld } = this.frame.instances[instance];
    const area = lamps[index].triangles ? lamps[index].area : 2 * Math.PI * capHeight(transformPoint(toObject, origin));
    const shrinks = Math.abs(determinant(toObject)) * length(transformNormal(toWorld, normal));
    return ((1 - skyShare) * chanceOf(lampSums, index) * shrinks * range * range) / (area * Math.max(cosine, 1e-7));
  }

  private drawSky(sky: Sky, { turn }: Panorama, u: Vec2): Source {
    const row = pick(sky.rows, u[1]);
    const cell = pick(cellsOf(sky, row.index), u[0]);
    const polar = (2 * Math.PI * (row.index + row.rest)) / sky.width;
    const around = 2 * Math.PI * ((cell.index + cell.rest) / sky.width - 0.5 - turn);
    const toLight: Vec3 = [Math.sin(polar) * Math.sin(around), Math.cos(polar), -Math.sin(polar) * Math.cos(around)];
    return {
      toLight,
      distance: FAR_AWAY,
      radiance: surroundings(this.frame, toLight),
      density: this.skyDensity(toLight),
      cosine: 1,
    };
  }

  private drawLamp(lamp: Lamp, origin: Vec3, u: Vec2): Source {
    const { instances, materials, sections } = this.frame;
    const [point, outward] = this.pointOn(lamp, origin, u);
    const [toLight, range] = [normalize(sub(point, origin)), distance(point, origin)];
    const cosine = -dot(outward, toLight);
    const { emission, backEmission } = materials[instances[lamp.instance].material];
    const shines = (cosine > 0 || backEmission) && sections.every((plane) => planeAt(plane, point) >= 0);
    const density = this.lampDensity(lamp.instance, origin, outward, range, Math.abs(cosine));
    return { toLight, distance: range, radiance: shines ? emission : ZERO, density, cosine: Math.abs(cosine) };
  }

  /** With its outward normal. */
  private pointOn({ instance, triangles }: Lamp, origin: Vec3, u: Vec2): [Vec3, Vec3] {
    const { toObject, toWorld, mirrored } = this.frame.instances[instance];
    if (!triangles) {
      const toEye = transformPoint(toObject, origin);
      const local = weighted(frameAround(normalize(toEye)), aboutPole(u[0] * capHeight(toEye), u[1]));
      return [transformPoint(toWorld, local), normalize(transformNormal(toObject, local))];
    }
    const { index, rest } = pick(triangles, u[0]);
    const triangle = triangleOf(this.frame, instance, index);
    return [pointAt(triangle, inTriangle([rest, u[1]])), scale(normalize(cross(...triangle.edges)), mirrored ? -1 : 1)];
  }
}
