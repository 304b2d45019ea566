import { PROJECTIONS, SOLIDS } from '../../src/scene/schema/map-kinds.ts';
import { MATERIAL_MODELS } from '../../src/scene/schema/materials.ts';
import { FILTERS, WRAPS } from '../../src/scene/schema/textures.ts';
import type { Dice } from '../support/dice.ts';

const picture = (kind: Dice, dice: Dice) => ({
  texture: dice.pick(['blobs', 'stripes', 'corners']),
  filter: kind.pick(FILTERS),
  wrap: dice.pick(WRAPS),
  scale: [dice.between(-3, 3), dice.between(0.5, 3)],
  rotation: dice.between(0, 360),
  ...kind.maybe(0.4, { projection: dice.pick(PROJECTIONS) }),
});

const solid = (kind: Dice, dice: Dice) => ({
  solid: kind.pick(SOLIDS),
  size: dice.between(0.2, 0.8),
  octaves: dice.whole(1, 4),
  ...dice.maybe(0.5, { rotate: dice.vector(0, 90) }),
});

const pattern = (_: Dice, dice: Dice) => ({
  formula: '0.5 + 0.4 sin(k x) cos(k y + u)',
  parameters: { k: dice.between(1, 9) },
});

const varying = (kind: Dice, dice: Dice) => kind.pick([picture, picture, solid, solid, pattern])(kind, dice);

/** What a material may have besides its model. `unit` is the scene's length. */
const TRAITS = {
  plain: () => ({}),
  painted: (kind, dice) => ({ color: varying(kind, dice) }),
  bumpy: (kind, dice) => ({ bump: { ...varying(kind, dice), height: dice.between(0.005, 0.05) } }),
  normalMapped: (kind, dice) => ({ normal: { ...picture(kind, dice), texture: 'blobs', strength: 0.3 } }),
  mirror: (kind, dice) => ({ mirror: dice.vector(0.2, 0.9), ...kind.maybe(0.2, { reflection: { texture: 'blobs' } }) }),
  glass: (kind, dice, unit) => ({
    transmission: dice.pick([1, dice.between(0.3, 1)]),
    ior: dice.between(1, 2),
    thin: kind.chance(0.25),
    ...kind.maybe(0.4, { attenuation: { color: dice.vector(0.2, 1), distance: unit } }),
  }),
  veiled: (_, dice) => ({ opacity: dice.between(0.1, 0.9) }),
  cut: (kind, dice) => ({ opacity: varying(kind, dice), ...kind.maybe(0.6, { alphaCutoff: 0.45 }) }),
  masked: (_, dice) => ({ mask: dice.whole(1, 0xfffe).toString(2).padStart(16, '0') }),
  glowing: (_, dice) => ({ emission: dice.vector(0.2, 2), backEmission: dice.chance(0.5) }),
  oneSided: () => ({ doubleSided: false }),
};

/** Within one of these bands, the same reflections are compiled in. */
const roughness = (kind: Dice, dice: Dice) =>
  dice.between(
    ...kind.pick([
      [0.03, 0.14],
      [0.16, 0.26],
      [0.32, 1],
    ]),
  );

const MODEL_KEYS = {
  phong: (_, dice) => ({ specular: dice.between(0, 0.5), shininess: dice.magnitude(1, 1000) }),
  blinn: (_, dice) => ({ specular: dice.vector(0, 0.5), shininess: dice.magnitude(1, 1000) }),
  'cook-torrance': (kind, dice) => ({
    roughness: roughness(kind, dice),
    facets: dice.pick(['beckmann', 'gaussian']),
    ...kind.maybe(0.5, { metal: dice.pick(['gold', 'copper', 'silver']) }),
  }),
  pbr: (kind, dice) => ({ roughness: roughness(kind, dice), metallic: kind.pick([0, 1, dice.between(0, 1)]) }),
};

export const TRAIT_NAMES = Object.keys(TRAITS);

export function material(trait: string, kind: Dice, dice: Dice, unit: number) {
  const model = kind.pick(trait === 'plain' ? MATERIAL_MODELS : MATERIAL_MODELS.filter((name) => name !== 'unlit'));
  return {
    model,
    color: dice.vector(0.05, 0.9),
    ...MODEL_KEYS[model]?.(kind, dice),
    ...TRAITS[trait](kind, dice, unit),
  };
}
