// A patch is what the solvers know of a piece of surface: its points, its area and its mean colour.

import { sharpness } from '../cpu/common/branches.ts';
import { weighted } from '../cpu/common/math.ts';
import { sobolPair } from '../cpu/common/random.ts';
import { alphaOf, MIDDLE, ownLight } from '../cpu/common/shading.ts';
import type { Surface } from '../cpu/common/surface.ts';
import { inTriangle } from '../cpu/common/warps.ts';
import { pick } from '../cpu/path/sources.ts';
import { surfaceFrom } from '../cpu/radiosity/shots.ts';
import { addScaled, clamp, distance, largest, mix, normalize, scale, type Vec3, ZERO } from '../geometry/vec3.ts';
import { coveragesOf } from '../prepare/coverage.ts';
import { hasBranches, isMicrofacet, POLISH } from '../prepare/materials.ts';
import type { Frame } from '../prepare/prepared.ts';
import { sumsOf } from '../prepare/sources.ts';
import { POINTS_PER_PATCH } from '../prepare/transport.ts';
import { type Element, middleOf } from './elements.ts';
import type { Probe } from './probe.ts';

/** If this many points are alike, the patch's others are taken to be so too. */
const FIRST_PROBED = 8;
/** A gap of this share of a patch's width is too fine for it, and would only darken the rest. */
const NARROW = 0.1;

export interface Patch {
  readonly index: number;
  readonly elements: readonly Element[];
  /** As in PatchPoints. */
  readonly points: Uint32Array;
  readonly area: number;
  /** The shares of its area that exchange light, on its front and on its back. */
  readonly open: readonly [number, number];
  /** What lies inside a solid or a narrow gap is solved like the rest, and yields to its neighbours in the picture. */
  readonly buried: boolean;
  readonly centre: Vec3;
  readonly normal: Vec3;
  /** The open point nearest the centre, and its face's normal. */
  readonly lookout: Pick<Surface, 'position' | 'faceNormal'>;
  readonly reflectance: Vec3;
  /** Of its front and its back. */
  readonly emission: readonly [Vec3, Vec3];
  /** Whether it is a mirror or a glass. */
  readonly branches: boolean;
}

interface Place {
  readonly element: Element;
  readonly weights: Vec3;
}

/** The elements belong to one instance. */
export function makePatch(frame: Frame, probe: Probe, index: number, elements: readonly Element[]): Patch {
  const surfaceOf = ({ element, weights }: Place): Surface =>
    surfaceFrom(frame, element.instance, element.triangle, weights, false);
  const all = placesOn(elements, index, frame.settings.seed);
  const uncovered = sieved(all, (place) => !probe.isCovered(surfaceOf(place)));
  const area = elements.reduce((sum, element) => sum + element.area, 0);
  const isHidden = (surface: Surface): boolean =>
    probe.isBuried(surface) || probe.isScreened(surface, NARROW * Math.sqrt(area));
  const unburied = sieved(uncovered, (place) => !isHidden(surfaceOf(place)));
  const open = unburied.length > 0 ? unburied : uncovered;
  const places = open.length > 0 ? open : all;

  const meanOver = (value: (element: Element) => Vec3): Vec3 =>
    elements.reduce(
      (sum, element) => addScaled(sum, value(element), area > 0 ? element.area / area : 1 / elements.length),
      ZERO,
    );
  const centre = meanOver(middleOf);
  const isWhole = elements.length === 1 && places.length === all.length;
  const middle = isWhole
    ? surfaceOf({ element: elements[0], weights: weighted(elements[0].weights, MIDDLE) })
    : places.map(surfaceOf).reduce((a, b) => (distance(a.position, centre) <= distance(b.position, centre) ? a : b));

  const { maps, vertexColors } = frame.materials[frame.instances[elements[0].instance].material];
  const colored = vertexColors && frame.meshes[frame.instances[elements[0].instance].mesh].colors;
  const samples = maps.length > 0 || colored ? places.map(surfaceOf) : [middle];
  const meanOf = (value: (surface: Surface) => Vec3): Vec3 =>
    samples.reduce((sum, surface) => addScaled(sum, value(surface), 1 / samples.length), ZERO);
  const alpha = samples.reduce((sum, surface) => sum + alphaOf(coveragesOf(frame), surface), 0) / samples.length;
  return {
    index,
    elements,
    points: wordsOf(places),
    area,
    open: [(alpha * open.length) / all.length, (alpha * uncovered.length) / all.length],
    buried: unburied.length === 0,
    centre,
    normal: normalize(
      meanOver(({ vertices }) =>
        weighted(
          vertices.map(({ normal }) => normal),
          MIDDLE,
        ),
      ),
    ),
    lookout: { position: middle.position, faceNormal: middle.faceNormal },
    reflectance: meanOf(reflectanceOf),
    emission: [meanOf(ownLight), meanOf((surface) => ownLight({ ...surface, front: false }))],
    branches: samples.some(({ material }) => hasBranches(material)),
  };
}

/** A rough gloss passes its light on as if it were diffuse. What mirror and glass carry is not counted again. */
function reflectanceOf(surface: Surface): Vec3 {
  const { material, lobes } = surface;
  const rough = isMicrofacet(material) ? 1 - sharpness(surface, POLISH) : lobes.opaque;
  const scattered = addScaled(lobes.diffuse, lobes.gloss, rough);
  if (!material.constantWeights || !hasBranches(material)) return scattered;
  // Constant weights may add up to more than all the light.
  const left = Math.max(1 - largest(material.mirror) - lobes.clear, 0);
  return largest(scattered) > left ? scale(scattered, left / largest(scattered)) : scattered;
}

/** Spread evenly by area, and so are the first few. */
function placesOn(elements: readonly Element[], patch: number, seed: number): Place[] {
  const sums = sumsOf(elements.map(({ area }) => area));
  return Array.from({ length: POINTS_PER_PATCH }, (_, index) => {
    const [u, v] = sobolPair({ pixel: [patch, 0], index, seed }, 0);
    const { index: chosen, rest } = pick(sums, u);
    // A point on an edge could round to the far side of the next wall.
    const inside = mix(inTriangle([clamp(rest || 0, 0, 1), v]), MIDDLE, 2e-3);
    return { element: elements[chosen], weights: weighted(elements[chosen].weights, inside) };
  });
}

function sieved(places: readonly Place[], keeps: (place: Place) => boolean): readonly Place[] {
  const first = places.slice(0, FIRST_PROBED).filter(keeps);
  if (first.length === FIRST_PROBED) return places;
  return first.length === 0 ? [] : [...first, ...places.slice(FIRST_PROBED).filter(keeps)];
}

/** Too few places are repeated. */
function wordsOf(places: readonly Place[]): Uint32Array {
  const words = new Uint32Array(4 * POINTS_PER_PATCH);
  const floats = new Float32Array(words.buffer);
  for (let point = 0; point < POINTS_PER_PATCH; point++) {
    const { element, weights } = places[point % places.length];
    words.set([element.instance, element.triangle], 4 * point);
    floats.set([weights[1], weights[2]], 4 * point + 2);
  }
  return words;
}
