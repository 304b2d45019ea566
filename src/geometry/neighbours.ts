const END = -1;

/** Which points share an edge. All the lists are linked in two flat arrays, since a set for each point is slow to make. */
export class Neighbours {
  readonly counts: Int32Array;
  private readonly heads: Int32Array;
  private readonly others: number[] = [];
  private readonly nexts: number[] = [];

  constructor(points: number) {
    this.counts = new Int32Array(points);
    this.heads = new Int32Array(points).fill(END);
  }

  link(a: number, b: number): void {
    if (this.has(a, b)) return;
    this.add(a, b);
    this.add(b, a);
  }

  /** How many neighbours two points have in common. */
  shared(a: number, b: number): number {
    let count = 0;
    for (let at = this.heads[a]; at !== END; at = this.nexts[at]) if (this.has(b, this.others[at])) count++;
    return count;
  }

  /** Hands one point's edges to another. */
  merge(kept: number, lost: number): void {
    for (let at = this.heads[lost]; at !== END; at = this.nexts[at]) {
      const other = this.others[at];
      this.remove(other, lost);
      if (other !== kept) this.link(kept, other);
    }
  }

  private has(point: number, other: number): boolean {
    for (let at = this.heads[point]; at !== END; at = this.nexts[at]) if (this.others[at] === other) return true;
    return false;
  }

  private add(point: number, other: number): void {
    this.nexts.push(this.heads[point]);
    this.heads[point] = this.others.push(other) - 1;
    this.counts[point]++;
  }

  /** The list's first entry takes the place of the one that goes. */
  private remove(point: number, other: number): void {
    const head = this.heads[point];
    let at = head;
    while (this.others[at] !== other) at = this.nexts[at];
    this.others[at] = this.others[head];
    this.heads[point] = this.nexts[head];
    this.counts[point]--;
  }
}
