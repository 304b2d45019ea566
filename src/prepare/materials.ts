// What both devices ask of a prepared material.

import { clamp, largest } from '../geometry/vec3.ts';
import type { Settings } from '../scene/schema/settings.ts';
import type { MapTarget, PreparedMaterial } from './prepared.ts';

export const hasMap = ({ maps }: PreparedMaterial, target: MapTarget): boolean =>
  maps.some(({ channels }) => target in channels);

export const isMicrofacet = ({ model }: PreparedMaterial): boolean => model === 'pbr' || model === 'cook-torrance';

/** An untextured emitter, which lights the scene. */
export const isLamp = (material: PreparedMaterial): boolean =>
  largest(material.emission) * material.opacity > 0 && !hasMap(material, 'emission');

/** Up to this roughness, microfacets reflect as a mirror does. The share falls to nothing over the next 0.1. */
export const POLISH = 0.05;

/** Whether a tracer spreads its rays over gloss, lights and the lens. */
export const distributes = ({ method, samples }: Settings): boolean =>
  method === 'path' || (method === 'trace' && samples > 1);

/** With more samples, rougher surfaces can reflect the scene without showing noise. */
export function polishOf(settings: Settings): number {
  const { method, samples, bounces } = settings;
  return method === 'trace' && samples > 2 && bounces > 0 ? POLISH + 0.12 * Math.log2(samples / 2) : POLISH;
}

/** The ray tracer's samples take turns at an emitter's patches: each takes one in this many. */
export const patchStrideOf = ({ samples }: Settings): number => clamp((samples & -samples) / 2, 1, 8);

/** Whether some of its microfacets' reflection may be a branch. See `sharpness` in the shading. */
export const isPolished = (material: PreparedMaterial, polish = POLISH): boolean =>
  isMicrofacet(material) && (material.roughness < polish + 0.1 || hasMap(material, 'roughness'));

/** Whether it sends rays on. */
export const hasBranches = (material: PreparedMaterial, polish = POLISH): boolean =>
  largest(material.mirror) + material.transmission > 0 || isPolished(material, polish);

/** That of the microfacets whose highlight is as wide. */
export const highlightRoughness = (model: PreparedMaterial['model'], shininess: number): number =>
  Math.sqrt(Math.sqrt(2 / (2 + shininess * (model === 'phong' ? 4 : 1))));

/** The least roughness with which a material can show the environment. */
export function leastRoughnessOf(material: PreparedMaterial, polish: number): number {
  if (hasBranches(material, polish) || hasMap(material, 'shininess')) return 0;
  if (isMicrofacet(material)) return material.roughness;
  return largest(material.specular) > 0 ? highlightRoughness(material.model, material.shininess) : 1;
}
