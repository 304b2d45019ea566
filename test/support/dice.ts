import { hashOf, randomStream } from '../../src/geometry/random.ts';

/** Random choices, the same for the same seeds. */
export class Dice {
  private readonly next: () => number;

  constructor(...seeds: number[]) {
    this.next = randomStream(hashOf(...seeds));
  }

  between(low: number, high: number) {
    return low + (high - low) * this.next();
  }

  /** As often in each decade. */
  magnitude(low: number, high: number) {
    return low * (high / low) ** this.next();
  }

  /** Both ends included. */
  whole(low: number, high: number) {
    return Math.floor(this.between(low, high + 1));
  }

  chance(share: number) {
    return this.next() < share;
  }

  pick<Item>(items: ArrayLike<Item>) {
    return items[this.whole(0, items.length - 1)];
  }

  vector(low: number, high: number) {
    return times(3, () => this.between(low, high));
  }

  /** The keys or none, to spread into an object. */
  maybe(share: number, keys: object) {
    return this.chance(share) ? keys : {};
  }
}

export const times = <Item>(length: number, make: (index: number) => Item) => Array.from({ length }, (_, i) => make(i));
