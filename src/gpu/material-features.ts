import { largest } from '../geometry/vec3.ts';
import { memoLast, memoWeak } from '../prepare/memo.ts';
import type { Frame, PreparedMap } from '../prepare/prepared.ts';
import { encodingOf } from './materials.ts';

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

/** With fewer maps on every material, sharing a footprint gains nothing. */
const FEWEST_ALIKE = 3;

/** Whether each material's maps are trilinear 8-bit pictures of one size that lie alike, with the sRGB ones first. */
export const hasAlikeMaps = memoLast((materials: Frame['materials'], textures: Frame['textures']): boolean => {
  function layoutOf({ source, channels, ...placing }: PreparedMap): string | null {
    if (source.kind !== 'picture' || source.filter !== 'trilinear' || placing.range || placing.relief) return null;
    const { width, height, encoding } = textures[source.texture];
    return encoding === 'float' ? null : JSON.stringify([width, height, source.wraps, placing]);
  }
  function areAlike(maps: readonly PreparedMap[]): boolean {
    const layouts = maps.map(layoutOf);
    const areSrgb = maps.map((map) => encodingOf(map, textures) === 'srgb');
    return layouts.every(
      (layout, i) => layout !== null && layout === layouts[0] && (areSrgb[i - 1] !== false || !areSrgb[i]),
    );
  }
  return materials.some(({ maps }) => maps.length >= FEWEST_ALIKE) && materials.every(({ maps }) => areAlike(maps));
});
