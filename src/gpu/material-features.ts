import { largest } from '../geometry/vec3.ts';
import { memoWeak } from '../prepare/memo.ts';
import type { Frame } from '../prepare/prepared.ts';

const isCostly = (filter: string): boolean => filter === 'ewa' || filter === 'summed-area';

/** The shader conditions that depend on the materials alone. */
export const materialFeatures = memoWeak((materials: Frame['materials']): Record<string, boolean> => {
  const models = new Set(materials.map(({ model }) => model));
  const targets = new Set(materials.flatMap(({ maps }) => maps.flatMap(({ channels }) => Object.keys(channels))));
  const maps = materials.flatMap((material) => material.maps);
  const sources = maps.flatMap(({ source }) => [
    `source-${source.kind}`,
    ...('filter' in source && isCostly(source.filter) ? [`filter-${source.filter}`] : []),
  ]);
  const names = [...models, ...[...targets].map((target) => `map-${target}`), ...sources];
  return {
    ...Object.fromEntries(names.map((name) => [name.toUpperCase().replaceAll('-', '_'), true])),
    MAPS: targets.size > 0,
    SOLIDS: maps.some(({ source }) => source.kind !== 'picture'),
    PROJECTIONS: maps.some(({ placing }) => !['uvs', 'solid', 'formula'].includes(placing)),
    LABELS: maps.some(({ source, range }) => source.kind === 'picture' && range),
    REFLECTION_MAPS: materials.some(({ reflection }) => reflection),
    EMISSION: materials.some(({ emission }) => largest(emission) > 0),
    MIRRORS: materials.some(({ mirror }) => largest(mirror) > 0),
    GLASS: materials.some(({ transmission }) => transmission > 0),
    VOLUMES: materials.some(({ absorption }) => largest(absorption) > 0),
    CONSTANT_WEIGHTS: materials.some(({ constantWeights }) => constantWeights),
    SINGLE_SIDED: materials.some(({ doubleSided }) => !doubleSided),
  };
});
