// The classical solver: a matrix of form factors, and sweeps in which each side gathers from all that it sees.

import { add, addScaled, largest, map, mul, ONE, sub, type Vec3, ZERO } from '../geometry/vec3.ts';
import type { Frame } from '../prepare/prepared.ts';
import type { Stage, Steps } from './direct.ts';
import { formFactorsOf } from './hemicube.ts';
import type { Iteration } from './shooting.ts';
import type { Side } from './sides.ts';

/** The form factors carry the emitters' light, so what is gathered beforehand must leave it out. */
export function withoutEmitters(frame: Frame): Frame {
  const materials = frame.materials.map((material) => ({
    ...material,
    emission: ZERO,
    color: material.model === 'unlit' ? ZERO : material.color,
  }));
  return { ...frame, materials };
}

export class Gathering implements Iteration {
  readonly gain = ONE;
  residual = 1;
  /** For each side that light can reach, what it sees and how much. */
  readonly rows = new Map<Side, [Side, number][]>();
  private readonly radiance = new Map<Side, Vec3>();

  constructor(
    private readonly stage: Stage,
    private readonly sides: readonly Side[],
  ) {
    for (const side of sides) this.radiance.set(side, leaving(side, ZERO));
  }

  /** Spreads out from the sides that shine, so that the dark backs of walls cost nothing. `reach` is the scene's size. */
  async *findFormFactors(reach: number): Steps {
    const byIndex = new Map(this.sides.map((side) => [side.index, side]));
    const reached = new Set(this.sides.filter((side) => largest(leaving(side, ZERO)) > 0));
    for (const side of reached) {
      const row: [Side, number][] = [];
      for (const [index, factor] of await formFactorsOf(this.stage.backend, this.stage.frame, side, reach)) {
        const seen = byIndex.get(index);
        if (seen) row.push([seen, factor]);
        if (seen && largest(seen.reflectance) > 0) reached.add(seen);
      }
      this.rows.set(side, row);
      yield;
    }
  }

  async step(): Promise<void> {
    const { solver, relaxation } = this.stage.frame.settings;
    // Jacobi's sweep reads only the sweep before.
    const [known, stride] = solver === 'jacobi' ? [new Map(this.radiance), 1] : [this.radiance, relaxation];
    for (const side of this.rows.keys()) {
      const old = known.get(side) ?? ZERO;
      this.radiance.set(side, addScaled(old, sub(leaving(side, this.arriving(side, known)), old), stride));
    }

    let [left, first] = [0, 0];
    for (const [side, row] of this.rows) {
      side.bounced = map(this.arriving(side, this.radiance), (x) => Math.max(x, 0));
      side.unshot = map(sub(leaving(side, side.bounced), this.radiance.get(side) ?? ZERO), Math.abs);
      const fromEmitters = row.reduce((sum, [seen, factor]) => addScaled(sum, seen.emission, factor), ZERO);
      left += side.area * largest(side.unshot);
      first += side.area * largest(sub(leaving(side, fromEmitters), side.emission));
    }
    this.residual = first > 0 ? left / first : 0;
  }

  private arriving(side: Side, radiance: Map<Side, Vec3>): Vec3 {
    return (this.rows.get(side) ?? []).reduce(
      (sum, [seen, factor]) => addScaled(sum, radiance.get(seen) ?? ZERO, factor),
      ZERO,
    );
  }
}

function leaving({ emission, reflectance, direct, mirrored }: Side, bounced: Vec3): Vec3 {
  return add(emission, mul(reflectance, Object.values(direct).reduce(add, add(mirrored, bounced))));
}
