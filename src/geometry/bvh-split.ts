// Divides runs of items in two for the BVH. The loops are scalar and allocate nothing: they are most of a build.

const MAX_BINS = 16;
/** A long run is judged by a sample of its items: at least this many, and at least one in WIDEST_STRIDE. */
const SAMPLE = 24;
const WIDEST_STRIDE = 31;
/** Words of an entry: the centre of the item's box, then its number. */
const ENTRY = 4;

export class Splitter {
  private readonly centres: Float32Array;
  private readonly entries: Int32Array;
  private readonly binBoxes = new Float32Array(6 * MAX_BINS);
  private readonly binCounts = new Int32Array(MAX_BINS);
  private readonly costs = new Float64Array(MAX_BINS);
  /** The range of the centres along the axis that `widestAxis` last chose. */
  private readonly range = new Float64Array(2);

  constructor(private readonly boxes: Float32Array) {
    const items = boxes.length / 6;
    this.centres = new Float32Array(ENTRY * items);
    this.entries = new Int32Array(this.centres.buffer);
    for (let item = 0; item < items; item++) {
      for (let axis = 0; axis < 3; axis++) {
        this.centres[ENTRY * item + axis] = 0.5 * (boxes[6 * item + axis] + boxes[6 * item + axis + 3]);
      }
      this.entries[ENTRY * item + 3] = item;
    }
  }

  itemAt(place: number): number {
    return this.entries[ENTRY * place + 3];
  }

  /** The boxes of a run, in its present order. */
  boxesOf(start: number, end: number): Float32Array {
    const boxes = new Float32Array(6 * (end - start));
    for (let place = start, to = 0; place < end; place++) {
      for (let from = 6 * this.itemAt(place), word = 0; word < 6; word++) boxes[to++] = this.boxes[from + word];
    }
    return boxes;
  }

  /** Divides a run where the surface area heuristic is least, and returns where the second part starts. */
  split(start: number, end: number): number {
    // An odd stride does not keep step with the two triangles of each quad.
    const stride = Math.min(((end - start) / SAMPLE) | 1, WIDEST_STRIDE);
    const axis = this.widestAxis(start, end, stride);
    const width = this.range[1] - this.range[0];
    if (width === 0) return this.halve(start, end);

    const bins = Math.min(MAX_BINS, 4 + ((end - start) >> 3));
    this.fillBins(start, end, stride, axis, bins);
    const plane = this.range[0] + (width * this.cheapestCut(bins)) / bins;
    const { centres } = this;
    let low = start;
    let high = end - 1;
    for (;;) {
      while (low <= high && centres[ENTRY * low + axis] < plane) low++;
      while (low < high && centres[ENTRY * high + axis] >= plane) high--;
      if (low >= high) break;
      this.swap(low++, high--);
    }
    return low > start && low < end ? low : this.halve(start, end);
  }

  /** Divides a run at its median, by Hoare's selection. */
  halve(start: number, end: number): number {
    const { centres } = this;
    const axis = this.widestAxis(start, end, 1);
    const middle = (start + end) >> 1;
    for (let first = start, last = end - 1; first < last; ) {
      const pivot = centres[ENTRY * middle + axis];
      let low = first;
      let high = last;
      while (low <= high) {
        while (centres[ENTRY * low + axis] < pivot) low++;
        while (centres[ENTRY * high + axis] > pivot) high--;
        if (low <= high) this.swap(low++, high--);
      }
      if (high < middle) first = low;
      if (middle < low) last = high;
    }
    return middle;
  }

  private widestAxis(start: number, end: number, stride: number): number {
    const { centres, range } = this;
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = centres[ENTRY * start + axis];
      let high = low;
      for (let place = start + stride; place < end; place += stride) {
        const centre = centres[ENTRY * place + axis];
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (axis > 0 && high - low <= range[1] - range[0]) continue;
      widest = axis;
      range[0] = low;
      range[1] = high;
    }
    return widest;
  }

  private fillBins(start: number, end: number, stride: number, axis: number, bins: number): void {
    const { boxes, centres, entries, binBoxes, binCounts } = this;
    for (let bin = 0; bin < bins; bin++) {
      binCounts[bin] = 0;
      binBoxes[6 * bin] = binBoxes[6 * bin + 1] = binBoxes[6 * bin + 2] = Infinity;
      binBoxes[6 * bin + 3] = binBoxes[6 * bin + 4] = binBoxes[6 * bin + 5] = -Infinity;
    }
    const low = this.range[0];
    const scale = (0.99999 * bins) / (this.range[1] - low);
    for (let place = start; place < end; place += stride) {
      const bin = ((centres[ENTRY * place + axis] - low) * scale) | 0;
      const to = 6 * bin;
      const from = 6 * entries[ENTRY * place + 3];
      binCounts[bin]++;
      if (boxes[from] < binBoxes[to]) binBoxes[to] = boxes[from];
      if (boxes[from + 1] < binBoxes[to + 1]) binBoxes[to + 1] = boxes[from + 1];
      if (boxes[from + 2] < binBoxes[to + 2]) binBoxes[to + 2] = boxes[from + 2];
      if (boxes[from + 3] > binBoxes[to + 3]) binBoxes[to + 3] = boxes[from + 3];
      if (boxes[from + 4] > binBoxes[to + 4]) binBoxes[to + 4] = boxes[from + 4];
      if (boxes[from + 5] > binBoxes[to + 5]) binBoxes[to + 5] = boxes[from + 5];
    }
  }

  /** The first bin of the second part. */
  private cheapestCut(bins: number): number {
    const { costs } = this;
    for (let cut = 1; cut < bins; cut++) costs[cut] = 0;
    this.sweep(0, 1, bins);
    this.sweep(bins - 1, -1, bins);
    let cheapest = 1;
    for (let cut = 2; cut < bins; cut++) if (costs[cut] < costs[cheapest]) cheapest = cut;
    return cheapest;
  }

  /** Adds to each cut's cost the items times the area of the bins on one side of it. */
  private sweep(first: number, step: number, bins: number): void {
    const { binBoxes, binCounts, costs } = this;
    let lowX = Infinity;
    let lowY = Infinity;
    let lowZ = Infinity;
    let highX = -Infinity;
    let highY = -Infinity;
    let highZ = -Infinity;
    for (let i = 1, bin = first, count = 0; i < bins; i++, bin += step) {
      const at = 6 * bin;
      if (binBoxes[at] < lowX) lowX = binBoxes[at];
      if (binBoxes[at + 1] < lowY) lowY = binBoxes[at + 1];
      if (binBoxes[at + 2] < lowZ) lowZ = binBoxes[at + 2];
      if (binBoxes[at + 3] > highX) highX = binBoxes[at + 3];
      if (binBoxes[at + 4] > highY) highY = binBoxes[at + 4];
      if (binBoxes[at + 5] > highZ) highZ = binBoxes[at + 5];
      count += binCounts[bin];
      const area = (highX - lowX) * (highY - lowY + highZ - lowZ) + (highY - lowY) * (highZ - lowZ);
      costs[step > 0 ? bin + 1 : bin] += count * area;
    }
  }

  private swap(a: number, b: number): void {
    const { entries } = this;
    for (let word = 0; word < ENTRY; word++) {
      const kept = entries[ENTRY * a + word];
      entries[ENTRY * a + word] = entries[ENTRY * b + word];
      entries[ENTRY * b + word] = kept;
    }
  }
}
