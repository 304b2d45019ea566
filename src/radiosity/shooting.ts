// Progressive shooting. Every ray carries the same power, so each side sends rays in proportion to what it has unshot.

import { add, addScaled, largest, map, mul, scale, sub, type Vec3, vec3At, ZERO } from '../geometry/vec3.ts';
import type { Shot } from '../prepare/transport.ts';
import { RAYS_PER_VOLLEY, type Stage } from './direct.ts';
import { powerOf, type Side } from './sides.ts';

/** A step has at least this many rays for each side, or rounding down would leave most of the light where it is. */
const FEWEST_RAYS = 4;

export interface Iteration {
  /** The light that is left to pass on, as a share of the first bounce. */
  readonly residual: number;
  /** Turns the bounced light so far into an estimate of all of it. */
  readonly gain: Vec3;
  step(): Promise<void>;
}

export class Shooting implements Iteration {
  private readonly first: number;
  private shot = ZERO;
  private returned = ZERO;

  /** `rays` is about how many to send in all. */
  constructor(
    private readonly stage: Stage,
    private readonly sides: readonly Side[],
    private readonly rays: number,
  ) {
    for (const side of sides)
      side.unshot = mul(side.reflectance, Object.values(side.direct).reduce(add, side.mirrored));
    this.first = this.unshot;
  }

  get residual(): number {
    return this.first > 0 ? this.unshot / this.first : 0;
  }

  /** The ambient estimate. What is unshot, with all its bounces, is expected to land as the light so far has. */
  get gain(): Vec3 {
    const unshot = powerOf(this.sides, (side) => side.unshot);
    const absorbed = sub(this.shot, this.returned);
    return map([0, 1, 2], (channel) => (absorbed[channel] > 0 ? 1 + unshot[channel] / absorbed[channel] : 1));
  }

  async step(): Promise<void> {
    const { sides, unshot } = this;
    const kept = largest(this.shot) > 0 ? Math.min(largest(this.returned) / largest(this.shot), 0.99) : 0.5;
    const quantum = Math.min(this.first / (1 - kept) / this.rays, unshot / (FEWEST_RAYS * sides.length));
    const share = Math.min((Math.max(RAYS_PER_VOLLEY, FEWEST_RAYS * sides.length) * quantum) / unshot, 1);

    const shots: Shot[] = [];
    for (const side of sides) {
      const count = Math.floor((share * side.area * largest(side.unshot)) / quantum);
      if (count === 0) continue;
      const weight = scale(side.unshot, 1 / largest(side.unshot));
      shots.push({ side: side.index, first: side.drawn, count, weight });
      side.drawn += count;
      side.unshot = map(addScaled(side.unshot, weight, (-count * quantum) / side.area), (x) => Math.max(x, 0));
      this.shot = addScaled(this.shot, weight, count * quantum);
    }

    const { backend, frame, points } = this.stage;
    const landed = await backend.transport(frame, points, { pass: 'shoot', arrival: null, shots });
    for (const side of sides) {
      if (side.area === 0) continue;
      const arrived = scale(vec3At(landed, side.index), quantum / side.area);
      const reflected = mul(side.reflectance, arrived);
      side.bounced = add(side.bounced, arrived);
      side.unshot = add(side.unshot, reflected);
      this.returned = addScaled(this.returned, reflected, side.area);
    }
  }

  private get unshot(): number {
    return this.sides.reduce((sum, side) => sum + side.area * largest(side.unshot), 0);
  }
}
