// Checks a scene's material, and turns it into the values and maps of a Frame's.

import { add, clamp, largest, map, scale, splat, type Vec3, ZERO } from '../geometry/vec3.ts';
import { toLinear } from '../scene/color.ts';
import type { Assets } from '../scene/scene.ts';
import { type Material, materialSchema, modelOf } from '../scene/schema/materials.ts';
import type { FullReflection } from '../scene/schema/textures.ts';
import type { Color } from '../scene/schema/values.ts';
import { parseWith } from '../scene/validate.ts';
import { isPartial, prepareMaps, prepareReflection, type Use } from './maps.ts';
import { hasBranches } from './materials.ts';
import { memoWeak } from './memo.ts';
import { bumpPattern } from './patterns.ts';
import type { MapTarget, PreparedMaterial, PreparedTexture } from './prepared.ts';
import { splitValue, type ValueKey } from './ranges.ts';

/** Complex refractive indices, for red, green and blue light. */
const METALS: Record<string, { n: Vec3; k: Vec3 }> = {
  gold: { n: [0.143, 0.374, 1.44], k: [3.983, 2.385, 1.603] },
  copper: { n: [0.2, 0.924, 1.102], k: [3.912, 2.452, 2.142] },
  silver: { n: [0.155, 0.116, 0.138], k: [4.828, 3.122, 2.146] },
};

/** New textures are added to `textures`, with their indices. */
export function prepareMaterial(
  material: Material,
  at: string,
  pictures: Assets['pictures'],
  textures: Map<PreparedTexture, number>,
): PreparedMaterial {
  const { values, uses, reflection } = checkMaterial(material, at);
  if (Object.keys(uses).length === 0 && !reflection) return values;
  const maps = prepareMaps(uses, pictures, textures, at);
  // Without its picture, a lamp's factor would light up the whole surface.
  const lostEmission = uses.emission && !maps.some(({ channels }) => 'emission' in channels);
  return {
    ...values,
    maps,
    emission: lostEmission ? ZERO : values.emission,
    reflection: reflection ? prepareReflection(reflection, pictures, textures, `${at}.reflection`) : null,
  };
}

const FLAT_OUTSIDE: Use['range'] = { low: [0.5, 0.5, 1], high: splat(1) };
const OPEN_OUTSIDE: Use['range'] = { low: splat(1), high: splat(1) };

interface Checked {
  readonly values: PreparedMaterial;
  readonly uses: Partial<Record<MapTarget, Use>>;
  readonly reflection?: FullReflection;
}

export const checkMaterial = memoWeak((material: Material, at: string): Checked => {
  const full = parseWith(materialSchema, material, at);
  const model = modelOf(material);
  const uses: Checked['uses'] = {};
  const most = (key: ValueKey): Vec3 => {
    const split = splitValue(full[key], key, at);
    if (split.use) uses[key] = split.use;
    return split.most;
  };
  const glossy = model === 'phong' || model === 'blinn';
  const facets = model === 'pbr' || model === 'cook-torrance';
  const metal =
    model !== 'cook-torrance' ? undefined : typeof full.metal === 'string' ? METALS[full.metal] : full.metal;
  const color = metal ? facingReflectance(metal.n, metal.k) : most('color');
  const specular = glossy ? most('specular') : ZERO;
  // A surface reflects no more light than it receives. With a formula, `balanced` sees to that at each point.
  const isComputed = [uses.color, uses.specular].some((use) => use && 'source' in use);
  const share = glossy && full.fresnel && !isComputed ? 1 / Math.max(largest(add(color, specular)), 1) : 1;
  const ior = most('ior')[0];
  const values: PreparedMaterial = {
    model,
    color: scale(color, share),
    vertexColors: full.vertexColors,
    emission: most('emission'),
    backEmission: full.backEmission,
    opacity: most('opacity')[0],
    alphaCutoff: full.alphaCutoff ?? null,
    mask: full.mask ? bitsOf(full.mask) : null,
    specular: scale(specular, share),
    shininess: most('shininess')[0],
    roughness: most('roughness')[0],
    metallic: model === 'pbr' ? most('metallic')[0] : Number(metal !== undefined),
    gaussianFacets: full.facets === 'gaussian',
    indexReal: metal?.n ?? splat(ior),
    indexImaginary: metal?.k ?? ZERO,
    mirror: most('mirror'),
    transmission: most('transmission')[0],
    ior,
    thin: full.thin,
    absorption: full.attenuation && !full.thin ? absorptionOf(full.attenuation) : ZERO,
    constantWeights: !full.fresnel,
    // The default roughness is for highlights, and must not frost a mirror or a glass.
    blurs:
      material.roughness !== undefined ||
      (facets && material.mirror === undefined && material.transmission === undefined),
    bump: ZERO,
    slope: ZERO,
    reflection: null,
    normalStrength: full.normal?.strength ?? 0,
    occlusion: 1,
    occlusionStrength: full.occlusion?.strength ?? 0,
    doubleSided: full.doubleSided,
    maps: [],
  };
  if (full.normal) uses.normal = { ...full.normal, range: isPartial(full.normal) ? FLAT_OUTSIDE : undefined };
  if (full.occlusion)
    uses.occlusion = { ...full.occlusion, range: isPartial(full.occlusion) ? OPEN_OUTSIDE : undefined };
  if (full.bump) uses.bump = 'formula' in full.bump ? bumpPattern(full.bump, `${at}.bump`) : full.bump;
  const { reflection } = full;
  // A reflection map needs a mirror to show in.
  const lacksMirror = reflection && material.mirror === undefined && !hasBranches(values) && !uses.roughness;
  return {
    values: lacksMirror ? { ...values, color: scale(values.color, 0.5), mirror: splat(0.5) } : values,
    uses,
    reflection,
  };
});

function absorptionOf({ color, distance }: { color: Color; distance: number }): Vec3 {
  return map(toLinear(color), (left) => -Math.log(clamp(left, 1e-6, 1)) / distance);
}

/** The first cell is the lowest bit. */
const bitsOf = (cells: Iterable<string | number>): number =>
  Number.parseInt([...[...cells].join('')].reverse().join(''), 2);

function facingReflectance(n: Vec3, k: Vec3): Vec3 {
  return map([0, 1, 2], (i) => ((n[i] - 1) ** 2 + k[i] ** 2) / ((n[i] + 1) ** 2 + k[i] ** 2));
}
