import * as z from 'zod';
import { InputError, unknownName } from '../errors.ts';
import { checkPatterns } from './patterns.ts';
import type { Camera } from './schema/camera.ts';
import { type Light, lightSchema } from './schema/lights.ts';
import type { SceneObject } from './schema/objects.ts';
import { type SceneFile, sceneSchema } from './schema/scene.ts';
import { compileSurface, hasFormulas } from './surfaces.ts';

export const MAX_NESTING = 64;

type Path = readonly PropertyKey[];
type Issue = z.core.$ZodRawIssue;

/** The value with its defaults filled in. `at` is the key path of the value itself. */
export function parseWith<Schema extends z.ZodType>(schema: Schema, value: unknown, at = ''): z.output<Schema> {
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const { path, message } = faultIn(result.error.issues);
  throw new InputError(message, { at: path.reduce(keyPath, at) || undefined });
}

export function keyPath(parent: string, key: PropertyKey): string {
  if (typeof key === 'number') return `${parent}[${key}]`;
  return parent ? `${parent}.${String(key)}` : String(key);
}

function faultIn(issues: readonly z.core.$ZodIssue[]): { path: Path; message: string } {
  // A misspelt key is the cause of the missing one.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code === 'unrecognized_keys') return { path: [...issue.path, issue.keys[0]], message: issue.message };
  if (issue.code !== 'invalid_union') return issue;
  const meant = issue.errors.find((branch) => !branch.some(isOfAnotherKind));
  if (!meant) return issue.errors.length > 0 ? { path: issue.path, message: unionMessage(issue) } : issue;
  const { path, message } = faultIn(meant);
  return { path: [...issue.path, ...path], message };
}

const isOfAnotherKind = ({ code, path }: z.core.$ZodIssue): boolean =>
  path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');

function unionMessage({ message, errors }: z.core.$ZodIssueInvalidUnion): string {
  if (message.startsWith('must')) return message;
  return `must be ${errors.map(([first]) => first.message.replace('must be ', '')).join(' or ')}`;
}

const KINDS: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
};

function explain(issue: Issue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is missing' : `must be ${KINDS[issue.expected] ?? 'an object'}`;
    case 'unrecognized_keys':
      return unknownName('key', issue.keys[0], issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : []);
    case 'invalid_value':
      return wrongChoice(issue.input, issue.values);
    case 'invalid_union': {
      if (!(issue.inst instanceof z.ZodDiscriminatedUnion)) return undefined;
      const key = issue.inst.def.discriminator;
      return wrongChoice(Reflect.get(Object(issue.input), key), [...(issue.inst._zod.propValues[key] ?? [])]);
    }
    case 'invalid_format':
      return issue.pattern?.includes('#') ? `must be a colour such as "#ff8000", not "${issue.input}"` : undefined;
    case 'too_small':
    case 'too_big':
      return outOfRange(issue);
    default:
      return undefined;
  }
}

function wrongChoice(given: unknown, values: readonly unknown[]): string {
  const known = values.map(String);
  if (typeof given === 'string') return unknownName('value', given, known);
  return `must be ${known.length > 1 ? 'one of ' : ''}${known.join(', ')}`;
}

function outOfRange(issue: Extract<Issue, { code: 'too_small' | 'too_big' }>): string {
  if (issue.origin === 'string') return 'must not be empty';
  const limit = issue.code === 'too_small' ? issue.minimum : issue.maximum;
  if (issue.inst instanceof z.core.$ZodCheckMaxLength) return `must have at most ${limit} entries`;
  if (Array.isArray(issue.input)) return `must have ${limit} entries, not ${issue.input.length}`;
  const range = issue.schema instanceof z.ZodNumber ? rangeOf(issue.schema) : '';
  if (range) return `must be ${range}, not ${issue.input}`;
  const words = issue.code === 'too_small' ? ['above', 'at least'] : ['below', 'at most'];
  return `must be ${words[issue.inclusive ? 1 : 0]} ${limit}, not ${issue.input}`;
}

function rangeOf(schema: z.ZodNumber): string {
  const { minimum, exclusiveMinimum, maximum, exclusiveMaximum } = z.toJSONSchema(schema);
  const limits = { 'at least': minimum, above: exclusiveMinimum, 'at most': maximum, below: exclusiveMaximum };
  return Object.entries(limits)
    .flatMap(([words, limit]) => (limit === undefined ? [] : `${words} ${limit}`))
    .join(' and ');
}

/** Checks a whole scene file, and returns it as it was written. */
export function checkScene(value: unknown): SceneFile {
  checkNesting(Reflect.get(Object(value), 'objects'));
  parseWith(sceneSchema, value);
  const scene = value as SceneFile;
  if (scene.camera) checkCamera(scene.camera);
  for (const [index, light] of (scene.lights ?? []).entries()) checkLight(light, `lights[${index}]`);
  checkNamedPatterns(scene.materials, 'materials');
  for (const [object, at] of walkObjects(scene.objects)) {
    checkObject(object, at);
    if (typeof object.material === 'string') checkMaterialName(object.material, scene.materials, `${at}.material`);
    else checkPatterns(object.material ?? {}, `${at}.material`);
    if ('materials' in object) checkNamedPatterns(object.materials, `${at}.materials`);
  }
  return scene;
}

function checkNamedPatterns(materials: SceneFile['materials'], at: string): void {
  for (const [name, material] of Object.entries(materials ?? {})) checkPatterns(material, `${at}.${name}`);
}

/** Every object with its key path, parents first. */
export function* walkObjects(objects: readonly SceneObject[] = [], at = 'objects'): Generator<[SceneObject, string]> {
  for (const [index, object] of objects.entries()) {
    yield [object, `${at}[${index}]`];
    if (object.shape === 'group' || object.shape === 'csg' || object.shape === 'ifs')
      yield* walkObjects(object.children, `${at}[${index}].children`);
  }
}

/** Safe on unchecked values: it runs before the schema, which would overflow the stack. */
function checkNesting(objects: unknown, depth = 0): void {
  if (!Array.isArray(objects)) return;
  if (depth > MAX_NESTING) throw new InputError(`groups nest more than ${MAX_NESTING} deep`, { at: 'objects' });
  for (const object of objects) checkNesting(object?.children, depth + 1);
}

function demand(holds: boolean, at: string, reason: string): void {
  if (!holds) throw new InputError(reason, { at });
}

export function checkMaterialName(name: string, materials: object | undefined, at: string): void {
  if (materials && Object.hasOwn(materials, name)) return;
  throw new InputError(unknownName('material', name, Object.keys(materials ?? {})), { at });
}

export function checkCamera({ near, far, position, target }: Camera, at = 'camera'): void {
  demand((near ?? 0) < (far ?? Infinity), `${at}.near`, `must be below far (${far})`);
  const isApart = !position || position.some((value, axis) => value !== target?.[axis]);
  demand(isApart, `${at}.target`, 'must differ from position');
}

export function checkLight(light: Light, at: string): void {
  const full = parseWith(lightSchema, light, at);
  if (full.type !== 'spot') return;
  demand(full.innerAngle <= full.angle, `${at}.innerAngle`, `must be at most angle (${full.angle})`);
}

/** Checks one object, but not its children. */
export function checkObject(object: SceneObject, at: string): void {
  if (object.shape === 'mesh') checkMesh(object, at);
  if (object.shape === 'quadric') checkQuadric(object, at);
  if (hasFormulas(object)) compileSurface(object, at);
  if (object.shape !== 'disk') return;
  const { radius = 1, innerRadius = 0 } = object;
  demand(innerRadius < radius, `${at}.innerRadius`, `must be below radius (${radius})`);
}

function checkQuadric({ coefficients, bounds }: Extract<SceneObject, { shape: 'quadric' }>, at: string): void {
  demand(coefficients.slice(0, 9).some(Boolean), `${at}.coefficients`, 'needs a term in x, y or z');
  const isOrdered = !bounds || bounds[0].every((low, axis) => low < bounds[1][axis]);
  demand(isOrdered, `${at}.bounds`, 'the first corner must be below the second in x, y and z');
}

function checkMesh(mesh: Extract<SceneObject, { shape: 'mesh' }>, at: string): void {
  const { positions, indices, normals, uvs, colors, lines, points } = mesh;
  const count = positions.length / 3;
  const [unit, size] = indices || lines || points ? ['vertex', 3] : ['triangle', 9];
  demand(
    positions.length % size === 0,
    `${at}.positions`,
    `needs ${size} numbers per ${unit}, but has ${positions.length}`,
  );
  demand(!normals || normals.length === 3 * count, `${at}.normals`, `needs ${3 * count} numbers, three per vertex`);
  demand(!uvs || uvs.length === 2 * count, `${at}.uvs`, `needs ${2 * count} numbers, two per vertex`);
  const colorsFit = !colors || colors.length === 3 * count || colors.length === 4 * count;
  demand(colorsFit, `${at}.colors`, `needs ${3 * count} or ${4 * count} numbers, three or four per vertex`);
  checkIndices(indices ?? [], count, `${at}.indices`, 3, 'triangle');
  checkIndices(lines ?? [], count, `${at}.lines`, 2, 'segment');
  checkIndices(points ?? [], count, `${at}.points`, 1, 'point');
}

function checkIndices(indices: ArrayLike<number>, count: number, at: string, size: number, unit: string): void {
  demand(indices.length % size === 0, at, `needs ${size} numbers per ${unit}, but has ${indices.length}`);
  for (let i = 0; i < indices.length; i++) {
    if (Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < count) continue;
    throw new InputError(`must be a whole number from 0 to ${count - 1}, not ${indices[i]}`, { at: `${at}[${i}]` });
  }
}
