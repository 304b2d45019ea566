// A parametric surface, for the code that bounds and meshes it.

import { intervalsOf, valuesOf } from '../formula/code.ts';
import type { Interval } from '../formula/intervals.ts';
import { boundsOf } from './bounds.ts';
import type { Parametric } from './exact.ts';
import { distance, type Vec2, type Vec3, vec3At } from './vec3.ts';

export type SheetFormula = Pick<Parametric, 'program' | 'parameters' | 'ranges'>;

/** Points are taken this share of a range off the asked place, where a formula may be 0/0. */
const NUDGE = 1e-9;
const SURVEY_SIDE = 24;

export class Sheet {
  readonly ranges: readonly Vec2[];
  /** The diagonal of a rough bounding box. Tolerances are shares of it. */
  readonly size: number;

  constructor(private readonly formula: SheetFormula) {
    this.ranges = formula.ranges;
    const steps = Array.from({ length: SURVEY_SIDE }, (_, i) => (i + 0.382) / SURVEY_SIDE);
    const { min, max } = boundsOf(steps.flatMap((s) => steps.map((t) => this.pointAt(s, t))));
    this.size = distance(min, max);
  }

  /** At shares of the two ranges: the point, and its derivatives by u and by v. */
  at(s: number, t: number): number[] {
    const { program, parameters } = this.formula;
    return valuesOf(program)(
      [this.along(0, s + (s < 1 ? NUDGE : -NUDGE)), this.along(1, t + (t < 1 ? 2 : -2) * NUDGE)],
      parameters,
    );
  }

  pointAt(s: number, t: number): Vec3 {
    return vec3At(this.at(s, t), 0);
  }

  /** Ranges of the same nine values. */
  over(s: Interval, t: Interval): Interval[] {
    const { program, parameters } = this.formula;
    const u: Interval = [this.along(0, s[0]), this.along(0, s[1])];
    const v: Interval = [this.along(1, t[0]), this.along(1, t[1])];
    return intervalsOf(program)([u, v], parameters);
  }

  along(axis: number, share: number): number {
    const range = this.ranges[axis];
    return range[0] + share * (range[1] - range[0]);
  }
}
