// Follows one path: at each surface, adds the light that it gives and gets, and chooses the way on.

import { add, addScaled, dot, largest, map, mul, scale, type Vec2, type Vec3, ZERO } from '../../geometry/vec3.ts';
import { type Coverage, coveragesOf } from '../../prepare/coverage.ts';
import { cueColorOf } from '../../prepare/effects.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { unabsorbed } from '../common/branches.ts';
import { bulge } from '../common/bulge.ts';
import { along, surroundings } from '../common/environment.ts';
import { saturate } from '../common/math.ts';
import { probe } from '../common/probe.ts';
import { type Dice, FOR, PAIRS_PER_BOUNCE, sobolPair } from '../common/random.ts';
import { alphaOf, type Eye, lightShare, ownLight } from '../common/shading.ts';
import type { Surface } from '../common/surface.ts';
import { cameraEye, cueShare } from '../common/view.ts';
import type { Hit, Query } from '../trace/hits.ts';
import {
  cellOf,
  clearance,
  type PathRay,
  queryOf,
  ROUNDING,
  shadowQuery,
  spreadLight,
  surfaceOf,
} from '../trace/leave.ts';
import type { Traversal } from '../trace/traverse.ts';
import { Bsdf } from './bsdf.ts';
import type { Source, SourceSampler } from './sources.ts';

/** The most directional, point and spot lights that one surface takes. Of more, it takes a spread. */
const LIGHTS_AT_ONCE = 4;
const BOUNCES_BEFORE_ROULETTE = 2;

/** Veach's power heuristic: the share of a sample with this density, where the other way of drawing it has `rival`. */
export const powerShare = (density: number, rival: number): number => 1 / (1 + (rival / Math.max(density, 1e-20)) ** 2);

/** What a ray finds of a surface's own light. It was drawn with this density, or 0 if no light sample could have found it. */
export function emitted(sources: SourceSampler, surface: Surface, origin: Vec3, hit: Hit, density: number): Vec3 {
  const { material, faceNormal, toEye, front } = surface;
  const light = ownLight(surface);
  if (density === 0 || largest(light) === 0 || !(front || material.backEmission)) return light;
  const rival = sources.lampDensity(hit.instance, origin, faceNormal, hit.t, dot(faceNormal, toEye));
  return addScaled(light, material.emission, powerShare(density, rival) - 1);
}

/** The shadow ray to a point on a source, which stops just short of it. */
export function sourceQuery({ toLight, distance, cosine }: Source, origin: Vec3, dice: Dice): Query {
  const margin = (64 * ROUNDING * (largest(map(origin, Math.abs)) + distance)) / Math.max(cosine, 1e-3);
  const ray = { origin, direction: toLight };
  return { ray, near: 0, far: distance - margin, culls: false, tints: false, cell: cellOf(dice), passed: undefined };
}

/** The surface that stops a ray, and the random numbers for it. */
interface Stop {
  readonly hit: Hit;
  readonly surface: Surface;
  readonly survival: Vec2;
  draw(pair: number): Vec2;
}

export class Walker {
  readonly rays = { eye: 0, eyeHits: 0, reflection: 0, refraction: 0, shadow: 0 };
  private readonly coverages: readonly Coverage[];

  constructor(
    private readonly frame: Frame,
    readonly traversal: Traversal,
    private readonly sources: SourceSampler,
  ) {
    this.coverages = coveragesOf(frame);
  }

  follow(first: PathRay): { radiance: Vec3; coverage: number } {
    const { frame } = this;
    // The density with which the ray's direction was drawn, or 0 if no light sample could have found it.
    let [ray, density, radiance] = [first, 0, ZERO];
    for (;;) {
      const { bounce } = ray;
      const stop = this.stopOf(ray);
      if (!stop && bounce === 0) return { radiance, coverage: 0 };
      if (!stop)
        return {
          radiance: add(radiance, this.tamed(mul(ray.weight, this.escaped(ray, density)), bounce > 1)),
          coverage: 1,
        };
      const { hit, surface, survival, draw } = stop;
      if (bounce === 0) this.rays.eyeHits++;
      const faded = bounce === 0 ? cueShare(frame, hit.t) : 0;
      const weight = scale(mul(ray.weight, unabsorbed(surface, bounce > 0 ? hit.t : 0)), 1 - faded);
      probe?.noteSurface(surface, 1 - faded);
      const emission = emitted(this.sources, surface, ray.origin, hit, density);
      probe?.noteShare('emission', emission);
      if (faded > 0) radiance = addScaled(radiance, cueColorOf(frame), faded);
      radiance = add(radiance, this.tamed(mul(weight, emission), bounce > 1));
      // The ray from the last surface only looks for lamps, which that surface's light sample has left a share to.
      if (bounce > frame.settings.bounces) break;

      const bsdf = new Bsdf(surface);
      const clear = clearance(frame, surface, ray);
      const origin = add(add(surface.position, clear), bulge(frame, surface));
      const [choices, onLight] = [draw(FOR.choices), draw(FOR.light)];
      const sampled = this.fromSources(bsdf, ray, origin, choices[1], onLight);
      probe?.noteShare('environment', sampled);
      const direct = addScaled(sampled, this.fromLights(stop, ray, origin, onLight), bsdf.gain);
      const scattered = bsdf.scatter(frame, choices[0], draw(FOR.direction));
      radiance = add(radiance, this.tamed(mul(weight, add(direct, scattered.mapped)), bounce > 0));

      const onward = mul(weight, scattered.weight);
      const chance = bounce >= BOUNCES_BEFORE_ROULETTE ? saturate(2 * largest(onward)) : Number(largest(onward) > 0);
      if (survival[0] >= chance) break;
      this.rays[scattered.refracts ? 'refraction' : 'reflection']++;
      probe?.noteTurn(scattered.refracts ? 'refraction' : 'reflection');
      density = scattered.density;
      ray = {
        origin: density > 0 ? origin : addScaled(surface.position, clear, scattered.refracts ? -1 : 1),
        direction: scattered.direction,
        bounce: bounce + 1,
        weight: scale(onward, 1 / chance),
        travelled: ray.travelled + hit.t,
        blur: density > 0 ? 1 : ray.blur,
        dice: ray.dice,
      };
    }
    return { radiance, coverage: 1 };
  }

  /** A blended surface is there as often as it is opaque. */
  private stopOf(ray: PathRay): Stop | null {
    let hit = this.traversal.closestHit(queryOf(this.frame, ray));
    probe?.noteRay(ray, hit);
    for (let passed = 0; hit; passed++) {
      const draw = (pair: number): Vec2 => sobolPair(ray.dice, pair + PAIRS_PER_BOUNCE * (ray.bounce + 256 * passed));
      const [surface, survival] = [surfaceOf(this.frame, ray, hit), draw(FOR.survival)];
      if (survival[1] < alphaOf(this.coverages, surface)) return { hit, surface, survival, draw };
      const behind = this.traversal.closestHit(queryOf(this.frame, ray, hit));
      probe?.noteRay(ray, behind, hit);
      hit = behind;
    }
    return null;
  }

  /** The firefly clamp, for light that has bounced more than once. */
  private tamed(light: Vec3, indirect: boolean): Vec3 {
    const { clamp } = this.frame.settings;
    return indirect && clamp > 0 && largest(light) > clamp ? scale(light, clamp / largest(light)) : light;
  }

  /** A background lights nothing, so only mirrors and glass see it. */
  private escaped({ direction, blur }: PathRay, density: number): Vec3 {
    const { frame } = this;
    if (!frame.panorama && blur > 0) return along(frame.lighting.environment, direction[1]);
    return scale(
      surroundings(frame, direction),
      density > 0 ? powerShare(density, this.sources.skyDensity(direction)) : 1,
    );
  }

  /** Glass blocks these, since a path through it can find them. */
  private fromSources(bsdf: Bsdf, { dice }: PathRay, origin: Vec3, choice: number, u: Vec2): Vec3 {
    const source = this.sources.drawSource(origin, choice, u);
    if (!source) return ZERO;
    const { value, density } = bsdf.reflectance(source.toLight);
    const light = scale(
      mul(value, source.radiance),
      powerShare(source.density, density) / Math.max(source.density, 1e-20),
    );
    if (largest(light) === 0) return ZERO;
    this.rays.shadow++;
    const query = sourceQuery(source, origin, dice);
    probe?.noteShadow(this.traversal, query);
    return mul(light, this.traversal.transmittance(query));
  }

  /** No path can find these lights, so they shine straight through glass, as in the ray tracer. */
  private fromLights({ surface, survival }: Stop, ray: PathRay, origin: Vec3, u: Vec2): Vec3 {
    const { frame } = this;
    const { lights } = frame.lighting;
    const taken = Math.min(lights.length, LIGHTS_AT_ONCE);
    // The same number chose whether a blended surface is there, and so is low wherever it is.
    const start = survival[1] / alphaOf(this.coverages, surface);
    const eye: Eye = ray.bounce === 0 ? cameraEye(frame) : { xyz: ray.origin, w: 1 };
    let sum = ZERO;
    for (let i = 0; i < taken; i++) {
      const index = Math.floor(((i + start) * lights.length) / taken);
      const light = lights[index];
      let share = lightShare(frame, light, surface, eye);
      if (frame.settings.shadows && light.shadows && largest(share) > 0) {
        this.rays.shadow++;
        const query = shadowQuery(spreadLight(light, origin, u), origin, cellOf(ray.dice));
        probe?.noteShadow(this.traversal, query, index);
        share = mul(share, this.traversal.transmittance(query));
      }
      probe?.noteLight(index, scale(share, (new Bsdf(surface).gain * lights.length) / taken));
      sum = addScaled(sum, share, lights.length / taken);
    }
    return sum;
  }
}
