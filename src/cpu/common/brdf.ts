// How a material reflects light.

import {
  add,
  addScaled,
  clamp,
  dot,
  largest,
  map,
  mix,
  mul,
  negate,
  normalize,
  ONE,
  scale,
  splat,
  type Vec3,
  ZERO,
} from '../../geometry/vec3.ts';
import { highlightRoughness, isMicrofacet } from '../../prepare/materials.ts';
import type { PreparedMaterial } from '../../prepare/prepared.ts';
import { power, reflect } from './math.ts';
import {
  beckmann,
  conductorFresnel,
  gaussian,
  ggx,
  glossShares,
  grooveVisibility,
  schlick,
  slopeOf,
  smithVisibility,
} from './microfacet.ts';

/** Keeps the microfacet terms finite at a grazing angle. */
const GRAZING = 1e-4;

/** How a material shares out the light that it sends toward one direction. */
export interface Lobes {
  /** What `ambient` multiplies. */
  readonly base: Vec3;
  readonly diffuse: Vec3;
  /** All that the highlight's lobe reflects of even light, and how blurred it is. */
  readonly gloss: Vec3;
  readonly roughness: number;
  /** For microfacets: their reflectance when facing, and the gain from light that bounces among them. */
  readonly facing: Vec3;
  readonly gain: Vec3;
  /** What mirror and metal leave to be glass. */
  readonly clear: number;
  /** What mirror and glass leave. */
  readonly opaque: number;
}

export function lobesOf(material: PreparedMaterial, cosEye: number): Lobes {
  const { model, color, metallic } = material;
  const unmirrored = model === 'unlit' ? 0 : 1 - largest(material.mirror);
  const adds = material.constantWeights && model !== 'unlit';
  const clear = adds ? material.transmission : unmirrored * material.transmission * (1 - metallic);
  const left = adds ? 1 : unmirrored - clear;
  const base = scale(color, left);
  if (!isMicrofacet(material)) {
    const roughness = highlightRoughness(model, material.shininess);
    return { base, diffuse: base, gloss: material.specular, roughness, facing: ZERO, gain: ONE, clear, opaque: left };
  }

  const coatFacing = ((material.ior - 1) / (material.ior + 1)) ** 2;
  const [tinted, white] = glossShares(clamp(cosEye, GRAZING, 1), material.roughness);
  const bounced = 1 / (tinted + white) - 1;
  const coat = (coatFacing * tinted + white) * (1 + coatFacing * bounced);
  const metalGloss = mul(addScaled(splat(white), color, tinted), addScaled(ONE, color, bounced));
  // Glass takes its share from the part that is not metal.
  const metal = Math.min((metallic * (left + clear)) / Math.max(left, 1e-6), 1);
  // V-shaped grooves hide less than GGX's facets do, and reflect up to what a smooth coat would.
  const grooves = model === 'cook-torrance' ? fresnel(clamp(cosEye, 0, 1), 1 / material.ior) : 0;
  const facing = mix(splat(coatFacing), color, metallic);
  return {
    base,
    diffuse: scale(base, (1 - metal) * (1 - Math.max(coat, grooves))),
    gloss: scale(mix(splat(coat), metalGloss, metal), left),
    roughness: material.roughness,
    facing,
    gain: scale(addScaled(ONE, facing, bounced), left + clear),
    clear,
    opaque: left,
  };
}

export function brdf(material: PreparedMaterial, lobes: Lobes, normal: Vec3, toLight: Vec3, toEye: Vec3): Vec3 {
  const diffuse = scale(lobes.diffuse, 1 / Math.PI);
  if (isMicrofacet(material)) return add(diffuse, microfacets(material, lobes, normal, toLight, toEye));
  return addScaled(diffuse, material.specular, highlight(material, normal, toLight, toEye));
}

/** Each lobe is scaled to reflect just `specular` of the light that comes along the normal. */
function highlight({ model, shininess: n }: PreparedMaterial, normal: Vec3, toLight: Vec3, toEye: Vec3): number {
  switch (model) {
    case 'phong':
      return (power(dot(reflect(negate(toLight), normal), toEye), n) * (n + 2)) / (2 * Math.PI);
    case 'blinn': {
      const lobe = power(dot(normal, normalize(add(toLight, toEye))), n);
      return (lobe * (n + 2) * (n + 4)) / (8 * Math.PI * (n + Math.exp(-0.5 * Math.LN2 * n)));
    }
    default:
      return 0;
  }
}

function microfacets(material: PreparedMaterial, lobes: Lobes, normal: Vec3, toLight: Vec3, toEye: Vec3): Vec3 {
  const facet = normalize(add(toLight, toEye));
  const cosTilt = Math.abs(dot(normal, facet));
  const slope = slopeOf(material.roughness);
  const cosLight = clamp(dot(normal, toLight), GRAZING, 1);
  const cosEye = clamp(dot(normal, toEye), GRAZING, 1);
  const cosFacet = clamp(dot(facet, toEye), GRAZING, 1);
  if (material.model === 'pbr') {
    return scale(
      mul(schlick(lobes.facing, cosFacet), lobes.gain),
      ggx(cosTilt, slope) * smithVisibility(cosLight, cosEye, slope),
    );
  }
  const facets = (material.gaussianFacets ? gaussian : beckmann)(cosTilt, slope);
  const reflectance = map([0, 1, 2], (i) =>
    conductorFresnel(cosFacet, material.indexReal[i], material.indexImaginary[i]),
  );
  return scale(reflectance, facets * grooveVisibility(cosLight, cosEye, cosTilt, cosFacet));
}

/** The share of unpolarised light that a dielectric reflects. `eta` is the near side's index over the far side's. */
export function fresnel(cosIn: number, eta: number): number {
  const sinOutSquared = eta * eta * (1 - cosIn * cosIn);
  if (sinOutSquared >= 1) return 1;
  const cosOut = Math.sqrt(1 - sinOutSquared);
  const across = (eta * cosIn - cosOut) / (eta * cosIn + cosOut);
  const along = (cosIn - eta * cosOut) / (cosIn + eta * cosOut);
  return (across * across + along * along) / 2;
}
