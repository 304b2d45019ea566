import type { Band } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { type SamplePattern, samplePattern } from '../../prepare/samples.ts';
import type { Settings } from '../../scene/schema/settings.ts';

/** The z-buffer: what some of the samples of a band's pixels see. Each of those samples is a layer. */
export class Visibility {
  /** By layer. */
  readonly patterns: readonly SamplePattern[];
  /** How many triangles cover each sample. The other arrays mean nothing where it is 0. */
  readonly overdraw: Uint32Array;
  readonly instance: Uint32Array;
  readonly triangle: Uint32Array;
  /** Single precision, so that surfaces in one plane tie, where a double would tell their rounding errors apart. */
  readonly nearness: Float32Array;
  private readonly width: number;
  /** How much of each sample the blended surfaces in front of it hide. */
  readonly veils: Float64Array;
  /** By sample, three numbers for each blended fragment: its nearness, instance and triangle. */
  private readonly glazes = new Map<number, number[]>();

  constructor(
    settings: Settings,
    readonly band: Band,
    readonly firstSample: number,
    layers: number,
  ) {
    this.width = settings.size[0];
    this.patterns = Array.from({ length: layers }, (_, layer) => samplePattern(settings, firstSample + layer));
    const length = this.width * band.height * layers;
    this.overdraw = new Uint32Array(length);
    this.instance = new Uint32Array(length);
    this.triangle = new Uint32Array(length);
    this.nearness = new Float32Array(length);
    this.veils = new Float64Array(length);
  }

  sampleIndex(x: number, y: number, layer: number): number {
    return ((y - this.band.top) * this.width + x) * this.patterns.length + layer;
  }

  /** A tie goes to the triangle that was drawn first. */
  drawSample(sample: number, nearness: number, instance: number, triangle: number): void {
    const covered = this.overdraw[sample]++ > 0;
    if (covered && Math.fround(nearness) <= this.nearness[sample]) return;
    this.nearness[sample] = nearness;
    this.instance[sample] = instance;
    this.triangle[sample] = triangle;
  }

  placeOf(sample: number): { pixel: Vec2; layer: number } {
    const index = Math.floor(sample / this.patterns.length);
    return {
      pixel: [index % this.width, this.band.top + Math.floor(index / this.width)],
      layer: sample % this.patterns.length,
    };
  }

  addGlaze(sample: number, nearness: number, instance: number, triangle: number): void {
    const glazes = this.glazes.get(sample) ?? [];
    glazes.push(Math.fround(nearness), instance, triangle);
    this.glazes.set(sample, glazes);
  }

  /** In index order, which is how samples add. */
  glazedSamples(): Uint32Array {
    return Uint32Array.from(this.glazes.keys()).sort();
  }

  /** The blended fragments in front of a sample's solid surface, nearest first. */
  glazesAt(sample: number): { instance: number; triangle: number }[] {
    const numbers = this.glazes.get(sample) ?? [];
    const solid = this.overdraw[sample] > 0 ? this.nearness[sample] : -Infinity;
    return Array.from({ length: numbers.length / 3 }, (_, i) => ({
      nearness: numbers[3 * i],
      instance: numbers[3 * i + 1],
      triangle: numbers[3 * i + 2],
    }))
      .filter(({ nearness, instance }) => nearness > solid || (nearness === solid && instance < this.instance[sample]))
      .sort((a, b) => b.nearness - a.nearness);
  }

  seeSame(a: number, b: number): boolean {
    return this.instance[a] === this.instance[b] && this.triangle[a] === this.triangle[b];
  }
}
