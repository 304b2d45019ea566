// Finds the value that a track drives, and puts another in its place.

import { InputError, unknownName } from '../../errors.ts';
import type { SceneFile } from '../schema/scene.ts';
import { keyPath, walkObjects } from '../validate.ts';

export type Path = readonly (string | number)[];

/** The keys of a scene from which a target's path may start. */
const ROOTS = [
  'camera',
  'lights',
  'materials',
  'objects',
  'sections',
  'ambient',
  'background',
  'environment',
  'render',
];
/** What a key stands for when it is absent, for a track that drives only a part of it. */
const ABSENT: Readonly<Record<string, unknown>> = {
  camera: {},
  render: {},
  material: {},
  translate: [0, 0, 0],
  rotate: [0, 0, 0],
  scale: 1,
};
const AXES = ['x', 'y', 'z'];

const own = (holder: unknown, key: string | number): unknown =>
  typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;

const stepsOf = (text: string): Path =>
  (text.match(/[^.[\]]+/g) ?? []).map((step) => (/^\d+$/.test(step) ? Number(step) : step));

/** From the top of the scene. `at` is the target's own place, for errors. */
export function pathOf(scene: SceneFile, target: string, at: string): Path {
  const named: [name: string, place: Path][] = [
    ...[...walkObjects(scene.objects)].map(([object, place]) => [object?.name, place]),
    ...(scene.lights ?? []).map((light, index) => [light?.name, `lights[${index}]`]),
  ].flatMap(([name, place = '']) => (name ? [[name, stepsOf(place)]] : []));
  // A name may hold dots, as Blender's do.
  const materials = Object.keys(scene.materials ?? {}).map((name): [string, Path] => [
    `materials.${name}`,
    ['materials', name],
  ]);
  const matches = [...named, ...materials]
    .filter(([name]) => target.startsWith(`${name}.`))
    .sort(([a], [b]) => b.length - a.length);
  if (matches.length > 1 && matches[0][0] === matches[1][0]) {
    const places = matches.slice(0, 2).map(([, place]) => place.reduce(keyPath, ''));
    throw new InputError(`"${matches[0][0]}" names both ${places.join(' and ')}`, { at });
  }
  if (matches.length > 0) return [...matches[0][1], ...stepsOf(target.slice(matches[0][0].length))];

  const path = stepsOf(target);
  // As with --set, a name may follow the list that holds it.
  const inList = /^(?:objects|lights)\.(.+)/.exec(target)?.[1];
  if (inList && named.some(([name]) => inList.startsWith(`${name}.`))) return pathOf(scene, inList, at);
  if (ROOTS.includes(String(path[0]))) return path;
  if (named.some(([name]) => name === target))
    throw new InputError(`needs a key too, as in "${target}.translate"`, { at });
  throw new InputError(unknownName('target', String(path[0]), [...named.map(([name]) => name), ...ROOTS]), { at });
}

/** What is off the path keeps its identity. */
export function withValue<Whole extends SceneFile>(scene: Whole, path: Path, value: unknown, at: string): Whole {
  /** `inherited` is the material of the nearest group on the way. */
  function put(holder: unknown, depth: number, inherited?: unknown): unknown {
    if (depth === path.length) return path[depth - 2] === 'parameters' ? asParameter(holder, value) : value;
    const whole = opened(holder, path[depth - 1]);
    const key =
      Array.isArray(whole) && AXES.includes(String(path[depth])) ? AXES.indexOf(String(path[depth])) : path[depth];
    const place = path.slice(0, depth).reduce(keyPath, '');
    if (typeof whole !== 'object' || whole === null)
      throw new InputError(`${place} has no parts; give it a value in the scene`, { at });
    const material = own(whole, 'material') ?? inherited;
    const part = key === 'material' ? material : own(whole, key);
    const mayBeAbsent =
      !Array.isArray(whole) &&
      path[depth - 1] !== 'parameters' &&
      (depth === path.length - 1 || own(ABSENT, key) !== undefined);
    if (part === undefined && !mayBeAbsent) throw new InputError(`the scene has no ${keyPath(place, key)}`, { at });
    const changed = put(part ?? own(ABSENT, key), depth + 1, material);
    return Array.isArray(whole) ? whole.with(Number(key), changed) : { ...whole, [key]: changed };
  }

  /** An object that names its material gets a copy of its own. */
  function opened(holder: unknown, key: string | number | undefined): unknown {
    if (key === 'material' && typeof holder === 'string') return own(scene.materials, holder);
    return key === 'scale' && typeof holder === 'number' ? [holder, holder, holder] : holder;
  }

  return put(scene, 0) as Whole;
}

/** A parameter keeps its range, and stays within it. */
function asParameter(given: unknown, value: unknown): unknown {
  if (typeof given !== 'object' || typeof value !== 'number') return value;
  const { min = value, max = value } = given as { min?: number; max?: number };
  return { ...given, value: value < min ? min : Math.min(value, max) };
}
