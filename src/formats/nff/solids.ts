import type { Matrix } from '../../geometry/matrix.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { cone, sphere } from '../../geometry/shapes.ts';
import { cross, length, mix, normalize, scale, sub, type Vec3 } from '../../geometry/vec3.ts';
import type { Scanner } from '../scanner.ts';
import { readNumber, readVec3 } from './fields.ts';

/** Files hold six digits, so two ratios of radii that were equal may differ by this share. */
const TAPER_ROUNDING = 2e-5;

export interface Solid {
  readonly mesh: Mesh;
  readonly matrix: Matrix;
  readonly isInsideOut: boolean;
}

/** Reads spheres and cones as placements of shared unit shapes. One without area gives nothing. */
export class Solids {
  /** In the unit shapes made so far. */
  triangles = 0;
  private ball?: Mesh;
  /** By the logarithm of the taper, in steps of its rounding. */
  private readonly cones = new Map<number, { taper: number; mesh: Mesh }>();

  /** The fields of `s`. */
  readSphere(scanner: Scanner): Solid | undefined {
    const [centre, radius] = [readVec3(scanner), readNumber(scanner)];
    const size = Math.abs(radius);
    if (size === 0) return undefined;
    this.ball ??= this.counted(sphere());
    return {
      mesh: this.ball,
      matrix: placed([size, 0, 0], [0, size, 0], [0, 0, size], centre),
      isInsideOut: radius < 0,
    };
  }

  /** The fields of `c`. */
  readCone(scanner: Scanner): Solid | undefined {
    const readEnd = () => ({ centre: readVec3(scanner), radius: readNumber(scanner) });
    const [wide, narrow] = [readEnd(), readEnd()].sort((a, b) => Math.abs(b.radius) - Math.abs(a.radius));
    if (wide.radius * narrow.radius < 0) scanner.fail("a cone's radii must not differ in sign");
    const axis = sub(narrow.centre, wide.centre);
    const size = Math.abs(wide.radius);
    if (size === 0 || length(axis) === 0) return undefined;
    const along = normalize(axis);
    const across = scale(normalize(cross(along, Math.abs(along[2]) < 0.8 ? [0, 0, 1] : [1, 0, 0])), size);
    return {
      mesh: this.coneOf(Math.abs(narrow.radius) / size),
      matrix: placed(across, axis, cross(across, along), mix(wide.centre, narrow.centre, 0.5)),
      isInsideOut: wide.radius < 0,
    };
  }

  private coneOf(taper: number): Mesh {
    const step = Math.round(Math.log(taper) / TAPER_ROUNDING);
    for (const near of [step, step - 1, step + 1]) {
      const known = this.cones.get(near);
      if (known && Math.abs(known.taper - taper) <= TAPER_ROUNDING * taper) return known.mesh;
    }
    const mesh = this.counted(cone(taper, false));
    this.cones.set(step, { taper, mesh });
    return mesh;
  }

  private counted(mesh: Mesh): Mesh {
    this.triangles += mesh.indices.length / 3;
    return mesh;
  }
}

const placed = (x: Vec3, y: Vec3, z: Vec3, origin: Vec3): Matrix =>
  Float64Array.of(...x, 0, ...y, 0, ...z, 0, ...origin, 1);
