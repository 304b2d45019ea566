import { InputError } from '../../errors.ts';
import { type KeyValue, type Track, trackSchema } from '../schema/animation.ts';
import { objectSchema, type SceneObject } from '../schema/objects.ts';
import { type SceneFile, sceneSchema } from '../schema/scene.ts';
import { parseWith } from '../validate.ts';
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
      checkHolder(posed, path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const isOfTarget = error.reason.startsWith('unknown key') || error.reason.startsWith('cannot');
      throw new InputError(error.reason, { at: isOfTarget ? `${at}.target` : `${at}.keys[${index}].value` });
    }
  }
  return valuesOf(track, kindOf(path), at);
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
function checkHolder(scene: SceneFile, path: Path): void {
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
  parseWith(objectSchema, 'children' in object && object.shape === 'group' ? { ...object, children: [] } : object);
}
