// Solves one scene's light on one device, a volley at a time, so that it can be shown and stopped on the way.

import type { Backend, Control, Drawn } from '../backend.ts';
import { add, largest, mul, ONE, type Vec3, vec3At, ZERO } from '../geometry/vec3.ts';
import type { Frame, Solution } from '../prepare/prepared.ts';
import { gatherDirect, relayDirect, type Stage, type Steps } from './direct.ts';
import { solvedFrame } from './facets.ts';
import { Gathering, withoutEmitters } from './gathering.ts';
import { PatchMesh } from './patch-mesh.ts';
import { type Iteration, Shooting } from './shooting.ts';
import { listOf, type Side, sidesOfAll, WHITEST } from './sides.ts';

const REFINEMENTS = 4;
const MOST_STEPS = 5000;
/** Light that has not faded for this many steps never will. */
const MOST_IDLE_STEPS = 32;
/** Smoothing pools the bounced light over about this many rays. More would flatten it. */
const POOLED_RAYS = 256;
/** The share of the progress that goes to the direct light. */
const DIRECT_SHARE = 0.3;

export type Report = Pick<Drawn, 'stats' | 'warnings' | 'unfinished'>;

export class Solver {
  readonly mesh: PatchMesh;
  sides: Side[] = [];
  iteration: Iteration | null = null;
  private readonly key: string;
  private readonly work: Steps;
  private steps = 0;
  private progress = 0;
  /** Every side has its direct light. */
  private showable = false;
  private finished = false;
  private shown: Solution | null = null;

  /** Given another solver's finished mesh, it refines no further. */
  constructor(
    private readonly backend: Backend,
    private readonly frame: Frame,
    shared?: PatchMesh,
  ) {
    this.key = keyOf(frame);
    this.mesh = shared ?? new PatchMesh(frame);
    this.work = this.solve(shared ? 0 : REFINEMENTS);
  }

  /** Whether the frame has the same light, whatever its camera and its picture. */
  serves(frame: Frame): boolean {
    return keyOf(frame) === this.key;
  }

  /** Works to the end, or until it has something to show after `patience` milliseconds. It can go on after a cancellation. */
  async advance({ signal, onProgress }: Control, patience = Infinity): Promise<void> {
    const deadline = performance.now() + patience;
    while (!this.finished) {
      signal?.throwIfAborted();
      this.finished = (await this.work.next()).done === true;
      this.shown = null;
      onProgress?.(this.finished ? 1 : this.progress);
      if (this.showable && performance.now() >= deadline) return;
    }
  }

  /** The frame, ready for a backend to draw with the light so far. */
  light(frame: Frame): Frame {
    this.shown ??= this.solution(() => ZERO);
    return solvedFrame(frame, this.mesh.tables.frame.meshes, this.shown);
  }

  /** `more` adds light to a side, such as what the picture would take from the lights pixel by pixel. */
  solution(more: (side: Side) => Vec3): Solution {
    const { mesh, sides, iteration } = this;
    const gain = iteration?.gain ?? ONE;
    const landed = listOf(sides, mesh.sides, ({ mirrored, bounced }) => add(mirrored, mul(bounced, gain)));
    const { solver, patchRays } = this.frame.settings;
    const meanArea = sides.reduce((sum, { patch }) => sum + patch.area / sides.length, 0);
    const indirect = solver === 'shooting' ? mesh.smoothed(landed, (meanArea * POOLED_RAYS) / patchRays) : landed;
    const peak = sides.reduce(
      (most, { unshot, area, patch }) => Math.max(most, (largest(unshot) * area) / Math.max(patch.area, meanArea)),
      0,
    );
    const values = listOf(sides, mesh.sides, (side) => [
      ...[side.direct.sources, side.direct.rays, more(side)].reduce(add, vec3At(indirect, side.index)),
      peak > 0 ? Math.min(largest(side.unshot) / peak, 1) : 0,
    ]);
    const { frame, interpolation } = mesh.tables;
    return { trees: frame.solution.trees, light: interpolation.atVertices(values, 4) };
  }

  get report(): Report {
    const stats = { patches: this.sides.length / 2, residual: this.iteration?.residual ?? 1, steps: this.steps };
    return this.finished ? { stats, warnings: this.warnings() } : { stats, unfinished: true };
  }

  private get stage(): Stage {
    return { backend: this.backend, ...this.mesh.tables };
  }

  private async *solve(refinements: number): Steps {
    const { solver, patchRays, residual } = this.frame.settings;
    yield* this.lightPatches(refinements);
    const rays = (patchRays * this.sides.length) / 2;
    yield* relayDirect(this.stage, this.sides, rays / 2);
    const iteration = solver === 'shooting' ? new Shooting(this.stage, this.sides, rays) : yield* this.startGathering();
    this.iteration = iteration;
    let best = { residual: Infinity, step: 0 };
    while (iteration.residual > residual && this.steps < Math.min(best.step + MOST_IDLE_STEPS, MOST_STEPS)) {
      await iteration.step();
      this.steps++;
      if (iteration.residual < best.residual) best = { residual: iteration.residual, step: this.steps };
      this.progress = Math.max(this.progress, 1 - (1 - DIRECT_SHARE) * iteration.residual);
      yield;
    }
  }

  /** Finds the direct light, and splits the patches across which it changes fast. */
  private async *lightPatches(refinements: number): Steps {
    const { mesh } = this;
    let fresh = sidesOfAll(mesh.patches);
    for (let left = refinements; fresh.length > 0; left--) {
      this.showable = false;
      yield* gatherDirect(this.stage, fresh);
      this.sides = [...this.sides.filter(({ patch }) => !patch.elements[0].halves), ...fresh];
      this.showable = true;
      this.progress += DIRECT_SHARE / (REFINEMENTS + 1);
      yield;
      if (left === 0) break;
      const light = listOf(this.sides, mesh.sides, ({ direct }) => Object.values(direct).reduce(add));
      fresh = sidesOfAll(mesh.refine(light, Math.ceil((mesh.wanted - this.sides.length / 2) / (3 * left))));
    }
    this.showable = true;
  }

  private async *startGathering(): AsyncGenerator<void, Gathering> {
    this.showable = false;
    for (const { direct } of this.sides) Object.assign(direct, { sources: ZERO, rays: ZERO });
    yield* gatherDirect({ ...this.stage, frame: withoutEmitters(this.stage.frame) }, this.sides);
    const gathering = new Gathering(this.stage, this.sides);
    for await (const _ of gathering.findFormFactors(this.mesh.elements.size)) {
      this.progress += (1 - DIRECT_SHARE) / this.sides.length;
      yield;
    }
    await gathering.step();
    this.steps++;
    this.showable = true;
    return gathering;
  }

  private warnings(): string[] {
    const { sides, iteration } = this;
    const warnings: string[] = [];
    const isLit = ({ direct, emission }: Side): boolean => largest(Object.values(direct).reduce(add, emission)) > 0;
    if (sides.length > 0 && !sides.some(isLit)) {
      warnings.push('radiosity found no light on any surface; add a light, an environment or an emissive material');
    }
    const white = sides.find(({ patch }) => largest(patch.reflectance) >= WHITEST.given);
    if (white) {
      const reflectance = Number(largest(white.patch.reflectance).toPrecision(3));
      warnings.push(
        `a surface has a reflectance of ${reflectance}, so its light would never fade; radiosity passes on ${WHITEST.taken} of it`,
      );
    }
    if (iteration && iteration.residual > this.frame.settings.residual) {
      warnings.push(
        `radiosity stopped after ${this.steps} steps, at a residual of ${iteration.residual.toPrecision(2)}`,
      );
    }
    return warnings;
  }
}

function keyOf({ stage, settings }: Frame): string {
  const { solver, patches, residual, patchRays, hemicube, relaxation, seed, shadows, transparency } = settings;
  return [stage, solver, patches, residual, patchRays, hemicube, relaxation, seed, shadows, transparency].join();
}
