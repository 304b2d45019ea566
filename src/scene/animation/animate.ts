import { InputError } from '../../errors.ts';
import { type KeyValue, type Track, trackSchema } from '../schema/animation.ts';
import { objectSchema, type SceneObject } from '../schema/objects.ts';
import { type SceneFile, sceneSchema } from '../schema/scene.ts';
import { compileSurface, hasFormulas } from '../surfaces.ts';
import { checkMaterialName, parseWith } from '../validate.ts';
import { type Path, pathOf, withValue } from './target.ts';
import { type ValueKind, valuesOf } from './track.ts';

/** Any value of these will do. */
const FREE_KEYS = [
  'translate',
  'rotate',
  'scale',
  'matrix',
  'position',
  'target',
  'direction',
  'up',
  'point',
  'normal',
  'parameters',
];
const TRANSFORM_KEYS = ['translate', 'rotate', 'scale'];
/** The other keys under `render` must be the same in every frame. */
const VARYING_SETTINGS = ['exposure', 'turn', 'depthCue'];

type Values = (time: number) => KeyValue;
const known = new WeakMap<Track, Values>();

/** The scene with each track's value at a time. A track is checked when it is first seen. */
export function animate<Whole extends SceneFile>(scene: Whole, time: number): Whole {
  const { animation = [] } = scene;
  if (!Array.isArray(animation)) throw new InputError('must be a list', { at: 'animation' });
  return animation.reduce((posed: Whole, track: Track, index) => {
    const at = `animation[${index}]`;
    const values = known.get(track) ?? compile(scene, track, at);
    known.set(track, values);
    return withValue(posed, pathOf(scene, track.target, `${at}.target`), values(time), `${at}.target`);
  }, scene);
}

/** Returns the scene as it was. */
export function checkTracks(scene: SceneFile): SceneFile {
  animate(scene, 0);
  return scene;
}

/** The pictures that tracks step through. */
export const texturesInTracks = ({ animation = [] }: SceneFile): string[] =>
  animation
    .filter(({ target }) => target.endsWith('.texture'))
    .flatMap(({ keys }) => keys.map(({ value }) => String(value)));

function compile(scene: SceneFile, given: Track, at: string): Values {
  const track = parseWith(trackSchema, given, at);
  const path = pathOf(scene, track.target, `${at}.target`);
  if (path[0] === 'render' && !VARYING_SETTINGS.includes(String(path[1]))) {
    throw new InputError(`under render, only ${VARYING_SETTINGS.join(', ')} can change with time`, {
      at: `${at}.target`,
    });
  }
  for (const [index, { value }] of track.keys.entries()) {
    const posed = withValue(scene, path, value, `${at}.target`);
    try {
      checkHolder(posed, path, value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const isOfTarget = error.reason.startsWith('unknown key') || error.reason.startsWith('cannot');
      throw new InputError(error.reason, { at: isOfTarget ? `${at}.target` : `${at}.keys[${index}].value` });
    }
  }
  const values = valuesOf(track, kindOf(path), at);
  return isWhole(scene, path, track.keys[0].value) ? (time) => Math.round(Number(values(time))) : values;
}

/** Whether the target takes only whole numbers, as a count or a seed does. */
function isWhole(scene: SceneFile, path: Path, value: KeyValue): boolean {
  if (typeof value !== 'number' || !Number.isInteger(value)) return false;
  try {
    checkHolder(withValue(scene, path, value + 0.5, ''), path, value + 0.5);
    return false;
  } catch (error) {
    return error instanceof InputError && error.reason.includes('whole number');
  }
}

function kindOf(path: Path): ValueKind {
  if (path.at(-1) === 'rotate') return 'rotation';
  const isFree =
    !path.includes('material') &&
    path[0] !== 'materials' &&
    path.slice(-2).some((key) => FREE_KEYS.includes(String(key)));
  return isFree ? 'free' : 'bounded';
}

/** Checks the object that the path leads into, or else its part of the scene. */
function checkHolder(scene: SceneFile, path: Path, value: KeyValue): void {
  if (path[0] !== 'objects') {
    parseWith(sceneSchema, { [path[0]]: Reflect.get(scene, path[0]) });
    return;
  }
  const depth = Math.max(path.lastIndexOf('children'), 0) + 2;
  if (path.length <= depth) throw new InputError('cannot be a whole object; name one of its keys');
  const object = path.slice(0, depth).reduce((holder: object, key) => Reflect.get(holder, key), scene) as SceneObject;
  if (object.matrix && TRANSFORM_KEYS.includes(String(path[depth]))) {
    throw new InputError('cannot move an object that has a matrix; put it in a group, and move that');
  }
  if (object.shape === 'model' && path[depth] === 'file') throw new InputError("cannot change a model's file");
  parseWith(objectSchema, 'children' in object && object.shape === 'group' ? { ...object, children: [] } : object);
  if (typeof object.material === 'string') checkMaterialName(object.material, scene.materials, '');
  if (typeof value === 'string' && hasFormulas(object)) compileSurface(object, '');
}
