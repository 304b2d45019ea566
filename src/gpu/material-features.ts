import { largest } from '../geometry/vec3.ts';
import { hasBranches, isPolished } from '../prepare/materials.ts';
import { memoWeak } from '../prepare/memo.ts';
import type { Frame } from '../prepare/prepared.ts';

/** The shader conditions that depend on the materials alone. */
export const materialFeatures = memoWeak((materials: Frame['materials']): Record<string, boolean> => {
  const models = new Set(materials.map(({ model }) => model.toUpperCase().replace('-', '_')));
  const targets = new Set(materials.flatMap(({ maps }) => maps.flatMap(({ channels }) => Object.keys(channels))));
  const names = [...models, ...[...targets].map((target) => `MAP_${target.toUpperCase()}`)];
  return {
    ...Object.fromEntries(names.map((name) => [name, true])),
    MAPS: targets.size > 0,
    EMISSION: materials.some(({ emission }) => largest(emission) > 0),
    MIRRORS: materials.some(({ mirror }) => largest(mirror) > 0),
    GLASS: materials.some(({ transmission }) => transmission > 0),
    POLISHED: materials.some(isPolished),
    BRANCHES: materials.some(hasBranches),
    SINGLE_SIDED: materials.some(({ doubleSided }) => !doubleSided),
  };
});
