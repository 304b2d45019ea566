import type { Frame, Solution } from '../prepare/prepared.ts';
import { type PatchPoints, POINTS_PER_PATCH } from '../prepare/transport.ts';
import { divide } from './divide.ts';
import { type Element, Elements } from './elements.ts';
import { transportFrame } from './facets.ts';
import { Interpolation } from './interpolation.ts';
import { makePatch, type Patch } from './patch.ts';
import { Probe } from './probe.ts';

/** The first division makes at least this share of the patches, and leaves the rest for refining. */
const FIRST_SHARE = 0.35;
const SMOOTHING_ROUNDS = 6;

/** What changes when patches are split. */
interface Tables {
  readonly frame: Frame & { readonly solution: Solution };
  readonly points: PatchPoints;
  readonly interpolation: Interpolation;
}

/** A scene's patches. One that is split keeps its index, and is no longer among the `patches`. */
export class PatchMesh {
  readonly elements: Elements;
  /** The most that refining may make. */
  readonly wanted: number;
  private readonly still: Frame;
  private readonly probe: Probe;
  private readonly alone = new Set<Patch>();
  private readonly grouped: readonly Patch[];
  private readonly cell: number;
  private made = 0;
  private known: Tables | null = null;

  constructor(frame: Frame) {
    const { patches, solver } = frame.settings;
    this.wanted = patches ?? (solver === 'shooting' ? 2000 : 300);
    this.still = transportFrame(frame);
    this.elements = new Elements(this.still);
    this.probe = new Probe(this.still, frame.lighting.lights);
    const { alone, groups, cell } = divide(this.still, this.elements, FIRST_SHARE * this.wanted);
    this.cell = cell;
    this.grouped = groups.map((group) => this.add(group));
    for (const element of alone) this.alone.add(this.add([element]));
  }

  get patches(): Patch[] {
    return [...this.grouped, ...this.alone];
  }

  get sides(): number {
    return 2 * this.made;
  }

  /** The frame holds the trees, and no light. */
  get tables(): Tables {
    if (this.known) return this.known;
    const points = new Uint32Array(4 * POINTS_PER_PATCH * this.made);
    for (const patch of this.patches) points.set(patch.points, patch.index * patch.points.length);
    this.known = {
      frame: { ...this.still, solution: { trees: this.elements.trees(), light: new Float32Array() } },
      points,
      interpolation: new Interpolation(this.elements, [...this.alone], this.grouped, this.cell, this.sides),
    };
    return this.known;
  }

  /** Quarters up to `count` patches: those across which `light`, three numbers a side, changes most. Returns the new ones. */
  refine(light: Float64Array, count: number): Patch[] {
    const atVertices = this.tables.interpolation.atVertices(light, 3);
    // The root of the light is about how bright it looks.
    const look = (list: ArrayLike<number>, at: number): number =>
      Math.sqrt(list[3 * at] + list[3 * at + 1] + list[3 * at + 2]);
    const errorOf = ({ index, elements, area, open }: Patch): number => {
      const contrasts = [0, 1].map((back) => {
        const own = look(light, 2 * index + back);
        const looks = elements[0].vertices.map((vertex) => look(atVertices, 2 * vertex.index + back));
        return Math.max(own, ...looks) - Math.min(own, ...looks) + (open[back] % 1 > 0 ? own / 4 : 0);
      });
      return Math.max(...contrasts) * Math.sqrt(area * open[1]);
    };
    const worst = [...this.alone]
      .map((patch) => ({ patch, error: errorOf(patch) }))
      .filter(({ error }) => error > 0)
      .sort((a, b) => b.error - a.error);
    return worst.slice(0, Math.max(count, 0)).flatMap(({ patch }) => this.quarter(patch));
  }

  /**
   * Few rays land on a small patch, so it leans on its neighbours, the more the smaller it is against `area`.
   * `light` has three numbers a side.
   */
  smoothed(light: Float64Array, area: number): Float64Array {
    const smooth = light.slice();
    for (let round = 0; round < SMOOTHING_ROUNDS && this.alone.size > 0; round++) {
      const atVertices = this.tables.interpolation.atVertices(smooth, 3);
      for (const patch of this.alone) {
        const [a, b, c] = patch.elements[0].vertices.map(({ index }) => 6 * index);
        for (let i = 0; i < 6; i++) {
          const own = patch.area * patch.open[i < 3 ? 0 : 1];
          const around = (atVertices[a + i] + atVertices[b + i] + atVertices[c + i]) / 3;
          smooth[6 * patch.index + i] = (own * light[6 * patch.index + i] + area * around) / (own + area);
        }
      }
    }
    return smooth;
  }

  private quarter(patch: Patch): Patch[] {
    const quarters = this.elements.halve(patch.elements[0]).flatMap((half) => this.elements.halve(half));
    const parts = quarters.map((element) => this.add([element]));
    this.alone.delete(patch);
    for (const part of parts) this.alone.add(part);
    this.known = null;
    return parts;
  }

  private add(elements: readonly Element[]): Patch {
    for (const element of elements) element.patch = this.made;
    return makePatch(this.still, this.probe, this.made++, elements);
  }
}
