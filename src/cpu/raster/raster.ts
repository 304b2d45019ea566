// Walks every triangle, in order, into one z-buffer, and then shades what is left in it.

import type { Band, Stats } from '../../backend.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { type Coverage, coveragesOf } from '../../prepare/coverage.ts';
import { levelOf } from '../../prepare/levels.ts';
import { maskCell } from '../../prepare/masks.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS, SUBPIXELS } from '../../prepare/samples.ts';
import { sameMap, shadowPlanOf } from '../../prepare/shadow-maps.ts';
import { keepsPoint } from '../common/maps.ts';
import { spotOf, type Triangle, triangleOf } from '../common/surface.ts';
import { eyeRay, type Ray } from '../common/view.ts';
import type { CpuMethod } from '../method.ts';
import { blend } from './blend.ts';
import { clip, type DepthPlane, depthPlane, nearnessAt } from './clip.ts';
import { edgeOf, isDrawn, isInside, windingOf } from './edges.ts';
import { project } from './project.ts';
import { type Clip, planesOf, snap } from './screen.ts';
import { SurfaceShader, weightsAt } from './seen.ts';
import { shadeBand } from './shade.ts';
import type { ShadowMaps } from './shadow_maps.ts';
import { Visibility } from './visibility.ts';

/** Bounds the z-buffer's size. With more samples than this, the triangles are walked again. */
const MOST_LAYERS = 16 * SAMPLES_PER_PASS;

export class Rasteriser implements CpuMethod<ShadowMaps> {
  private maps: { frame: Frame; nearness: Float32Array }[] = [];

  prepare(frame: Frame): ShadowMaps {
    this.maps = (shadowPlanOf(frame)?.frames ?? []).map((map, layer) => {
      if (sameMap(map, this.maps[layer]?.frame)) return this.maps[layer];
      return { frame: map, nearness: rasterise(map, { top: 0, height: map.settings.size[1] }, 0, 1).nearness };
    });
    return this.maps.map(({ nearness }) => nearness);
  }

  draw(frame: Frame, band: Band, film: Float64Array, shadowMaps: ShadowMaps): Stats {
    const { first, count } = frame.run;
    const shader = new SurfaceShader(frame, shadowMaps);
    let shaded = 0;
    for (let done = 0; done < count; done += MOST_LAYERS) {
      const visibility = rasterise(frame, band, first + done, Math.min(MOST_LAYERS, count - done));
      blend(frame, shader, visibility, film);
      shaded += shadeBand(frame, shader, visibility, film);
    }
    return { shaded };
  }
}

function rasterise(frame: Frame, band: Band, firstSample: number, layers: number): Visibility {
  const visibility = new Visibility(frame.settings, band, firstSample, layers);
  const planes = planesOf(frame);
  for (const instance of frame.only ?? frame.instances.keys()) drawInstance(frame, planes, visibility, instance);
  return visibility;
}

/** A snapped triangle, or one of the fan that clipping made of it. */
interface Piece {
  readonly a: Vec2;
  readonly b: Vec2;
  readonly c: Vec2;
  readonly winding: number;
  readonly depth: DepthPlane;
  readonly coverage: Coverage;
  readonly instance: number;
  readonly triangle: number;
}

function drawInstance(frame: Frame, planes: readonly Clip[], visibility: Visibility, instance: number): void {
  const { size } = frame.settings;
  const placed = frame.instances[instance];
  const coverage = coveragesOf(frame)[instance];
  project(frame, visibility.band, placed, levelOf(frame, instance), (triangle, corners) => {
    const polygon = clip(corners, planes);
    const depth = depthPlane(corners, polygon);
    for (let i = 2; i < polygon.length; i++) {
      const a = snap(polygon[0], size);
      const b = snap(polygon[i - 1], size);
      const c = snap(polygon[i], size);
      const winding = windingOf(a, b, c);
      if (isDrawn(frame, placed, winding))
        drawPiece({ a, b, c, winding, depth, coverage, instance, triangle }, frame, visibility);
    }
  });
}

function drawPiece(
  { a, b, c, winding, depth, coverage, instance, triangle }: Piece,
  frame: Frame,
  visibility: Visibility,
): void {
  const { size } = frame.settings;
  const { band, patterns, firstSample } = visibility;
  const cutOut = coverage.cut && triangleOf(frame, instance, triangle);
  const ab = edgeOf(a, b, winding);
  const bc = edgeOf(b, c, winding);
  const ca = edgeOf(c, a, winding);
  const left = Math.max(pixelOf(Math.min(a[0], b[0], c[0])), 0);
  const right = Math.min(pixelOf(Math.max(a[0], b[0], c[0])), size[0] - 1);
  const top = Math.max(pixelOf(Math.min(a[1], b[1], c[1])), band.top);
  const bottom = Math.min(pixelOf(Math.max(a[1], b[1], c[1])), band.top + band.height - 1);

  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      for (let layer = 0; layer < patterns.length; layer++) {
        const offset = patterns[layer](column, row);
        const x = SUBPIXELS * column + offset[0];
        const y = SUBPIXELS * row + offset[1];
        if (!(isInside(ab, x, y) && isInside(bc, x, y) && isInside(ca, x, y))) continue;
        const cell = maskCell(column, row, firstSample + layer);
        if (!(coverage.mask & (1 << cell))) continue;
        if (cutOut && !isKept(frame, cutOut, eyeRay(frame, [column, row], offset), cell)) continue;
        const nearness = nearnessAt(depth, x / SUBPIXELS - (size[0] - 1) / 2, y / SUBPIXELS - (size[1] - 1) / 2);
        const sample = visibility.sampleIndex(column, row, layer);
        if (coverage.veils) visibility.addGlaze(sample, nearness, instance, triangle);
        else visibility.drawSample(sample, nearness, instance, triangle);
      }
    }
  }
}

function isKept(frame: Frame, triangle: Triangle, ray: Ray, cell: number): boolean {
  return keepsPoint(frame, spotOf(frame, triangle, weightsAt(triangle, ray)), cell);
}

const pixelOf = (subpixel: number): number => Math.floor(subpixel / SUBPIXELS + 0.5);
