// A palette, and the ways to mix it. Any colour inside its hull is a mix of the four corners of one tetrahedron, and
// Delaunay's tetrahedra give the mixes of least contrast. A colour outside gets the nearest mix on the hull.

import { add, cross, dot, length, map, scale, sub, type Vec3, ZERO } from '../geometry/vec3.ts';
import { delaunay } from '../image/delaunay.ts';
import { linearToSrgb, srgbToLinear } from '../image/srgb.ts';
import { toLinear } from '../scene/color.ts';
import { PALETTES } from '../scene/palettes.ts';
import type { Settings } from '../scene/schema/settings.ts';
import type { Color } from '../scene/schema/values.ts';
import { keepEqual, memoLast, sameJson } from './memo.ts';

export interface Swatch {
  /** In sRGB, from 0 to 1. */
  readonly encoded: Vec3;
  /** `opponent` of its linear light. */
  readonly place: Vec3;
}

/** Up to four swatches, the darkest first. With fewer, the first fills the list and its repeats weigh nothing. */
export interface Blend {
  readonly corners: readonly number[];
  /** Dotted with a place's offset from the first corner, these give the other corners' weights. */
  readonly toSecond: Vec3;
  readonly toThird: Vec3;
  readonly toFourth: Vec3;
}

export interface Palette {
  readonly swatches: readonly Swatch[];
  readonly blends: readonly Blend[];
}

/** Brightness and two colour differences. These count for less, so a palette that lacks a hue keeps the shading. */
export function opponent([red, green, blue]: Vec3): Vec3 {
  const luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  return [luma, 0.4 * (red - luma), 0.3 * (blue - luma)];
}

const keep = keepEqual<readonly Color[]>(sameJson);

/** Null for `auto` too, until its colours are chosen. */
export function paletteOf({ palette }: Settings): Palette | null {
  if (palette === 'none' || palette === 'auto') return null;
  return preparePalette(keep(typeof palette === 'string' ? PALETTES[palette] : palette));
}

const preparePalette = memoLast((colors: readonly Color[]): Palette => {
  const bytes = colors.map((color) => map(toLinear(color), (x) => Math.round(255 * linearToSrgb(Math.min(x, 1)))));
  const swatches = [...new Map(bytes.map((color) => [color.join(), scale(color, 1 / 255)])).values()]
    .map((encoded) => ({ encoded, place: opponent(map(encoded, srgbToLinear)) }))
    .sort((a, b) => a.place[0] - b.place[0]);
  const places = swatches.map(({ place }) => place);
  return { swatches, blends: delaunay(places).flatMap((corners) => blendOf(corners, places)) };
});

/** None if the corners are too flat to tell their weights apart. */
function blendOf(corners: readonly number[], places: readonly Vec3[]): Blend[] {
  const edges = corners.slice(1).map((corner) => sub(places[corner], places[corners[0]]));
  // Each weight grows along the part of its edge that is square to the other edges.
  const heights = edges.map((edge, i) => squareTo(edges.toSpliced(i, 1), edge));
  if (!heights.every((height, i) => length(height) > 1e-4 * length(edges[i]))) return [];
  const [toSecond = ZERO, toThird = ZERO, toFourth = ZERO] = heights.map((h) => scale(h, 1 / dot(h, h)));
  return [{ corners: [0, 1, 2, 3].map((i) => corners[i] ?? corners[0]), toSecond, toThird, toFourth }];
}

function squareTo(others: readonly Vec3[], edge: Vec3): Vec3 {
  const along = (axis: Vec3): Vec3 => scale(axis, dot(edge, axis) / dot(axis, axis));
  if (others.length === 2) return along(cross(others[0], others[1]));
  return others.length === 1 ? sub(edge, along(others[0])) : edge;
}

/** The place of a mix. */
export function placeOf({ swatches }: Palette, corners: readonly number[], weights: readonly number[]): Vec3 {
  return corners.reduce((sum, corner, i) => add(sum, scale(swatches[corner].place, weights[i])), ZERO);
}
