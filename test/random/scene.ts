// Scenes come in families. Those of one family have the same features, and so share their kernels, which take far
// longer to compile than a small picture takes to draw.

import { Dice, times } from '../support/dice.ts';
import { PICTURES } from '../support/textured.ts';
import { material, TRAIT_NAMES } from './materials.ts';
import { settings } from './settings.ts';
import { placement, SHAPES } from './shapes.ts';

const METHODS = ['raster', 'trace', 'path', 'raster', 'trace', 'radiosity', 'raster', 'trace'];
const SHAPE_NAMES = Object.keys(SHAPES);
const KINDS_OF_OBJECT = 3;

export const methodOf = (family: number) => METHODS[family % METHODS.length];

/** Where the scene's unit cube lies: its size, and a map from it. */
function worldOf(dice: Dice) {
  const unit = dice.chance(0.3) ? 1 : dice.magnitude(1e-4, 1e5);
  const centre = dice.chance(0.5) ? [0, 0, 0] : dice.vector(-1, 1).map((x) => x * unit * dice.magnitude(10, 1e6));
  return { unit, centre, at: (point: number[]) => point.map((x, axis) => centre[axis] + unit * x) };
}

function light(kind: Dice, dice: Dice, { unit, at }) {
  const type = kind.pick(['directional', 'point', 'spot']);
  const from = [dice.between(-4, 4), dice.between(1, 5), dice.between(-4, 4)];
  const [soft, common] = [kind.chance(0.3), { type, color: dice.vector(0.4, 1) }];
  const direction = from.map((x) => -x);
  if (type === 'directional') return { ...common, direction, intensity: dice.between(0.5, 3), spread: soft ? 5 : 0 };
  return {
    ...common,
    position: at(from),
    intensity: dice.between(10, 50) * unit ** 2,
    radius: soft ? 0.3 * unit : 0,
    ...(type === 'spot' && { direction, angle: dice.between(20, 80), innerAngle: dice.between(0, 19) }),
  };
}

function camera(kind: Dice, dice: Dice, { unit, at }, inside: number[]) {
  const aperture = kind.chance(0.1) ? 0.1 * unit : 0;
  const outside = (range: number) => {
    const way = [dice.between(-1, 1), dice.between(-0.1, 1), dice.between(-1, 1)];
    return way.map((x) => (range * x) / Math.hypot(...way));
  };
  const from = (position: number[]) => ({ position: at(position), target: at(dice.vector(-0.5, 0.5)) });
  const parallel = { projection: 'orthographic', height: unit * dice.between(3, 6) };
  return dice.pick([
    () => ({ ...from(outside(dice.between(4, 8))), fov: dice.between(30, 60), aperture }),
    () => ({ ...from(outside(dice.between(2, 4))), fov: dice.between(60, 140), up: dice.vector(-1, 1), aperture }),
    () => ({ ...from(outside(40)), fov: 7, aperture }),
    () => ({ ...from(outside(dice.between(1, 8))), ...(aperture ? { aperture } : parallel) }),
    () => ({ ...from(inside), fov: dice.between(40, 100), aperture }),
    () => ({ aperture }),
  ])();
}

/** The same numbers give the same scene. */
export function randomScene(family: number, member: number) {
  const [kind, dice] = [new Dice(family), new Dice(family, member)];
  const world = worldOf(dice);
  const object = (slot: number) => {
    // Taken in turn, so that every shape and trait meets several methods within a few families.
    const turn = KINDS_OF_OBJECT * family + slot;
    const own = new Dice(family, slot, 0);
    return {
      ...SHAPES[SHAPE_NAMES[(turn + (family >> 3)) % SHAPE_NAMES.length]](own, dice),
      ...placement(dice),
      material: material(TRAIT_NAMES[turn % TRAIT_NAMES.length], own, dice, world.unit),
    };
  };
  const children = times(KINDS_OF_OBJECT + dice.whole(0, 2), (i) => object(i % KINDS_OF_OBJECT));
  const side = dice.magnitude(6, 200);
  const floor = { shape: 'plane', size: [side, side], translate: [0, dice.between(-2, -1), 0] };
  if (kind.chance(0.7))
    children.push({ ...floor, material: material(kind.pick(['plain', 'painted', 'mirror']), kind, dice, 1) });

  return {
    ...PICTURES,
    objects: [{ shape: 'group', children, scale: world.unit, translate: world.centre }],
    camera: camera(kind, dice, world, children[0].translate),
    lights: times(kind.whole(1, 3), () => light(kind, dice, world)),
    ambient: dice.between(0, 0.2),
    ...kind.pick([
      {},
      { environment: dice.vector(0.1, 0.6) },
      { environment: { texture: 'blobs', rotation: dice.between(0, 360) } },
    ]),
    ...dice.maybe(0.5, { background: dice.pick(['transparent', dice.vector(0, 1)]) }),
    ...kind.maybe(0.15, {
      sections: [{ point: world.at([0, 0, 0.8]), normal: [...dice.vector(-0.5, 0.5).slice(1), 1] }],
    }),
    render: settings(methodOf(family), kind, dice),
  };
}
