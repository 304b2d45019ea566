/** A typed array that doubles as it fills. */
export class List<Items extends Float64Array | Float32Array | Int32Array | Uint32Array> {
  items: Items;
  length = 0;

  constructor(readonly Kind: new (length: number) => Items) {
    this.items = new Kind(16);
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new this.Kind(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  /** The items so far, without a copy. */
  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }

  toArray(): Items {
    return this.items.slice(0, this.length) as Items;
  }
}
