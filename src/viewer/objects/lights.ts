import {
  addScaled,
  distance,
  dot,
  map,
  negate,
  normalize,
  sub,
  type Vec2,
  type Vec3,
  ZERO,
} from '../../geometry/vec3.ts';
import { type Basis, basisOf, halfTangent } from '../../prepare/framing.ts';
import { turnedBy } from '../../prepare/turn.ts';
import type { Scene } from '../../scene/scene.ts';
import type { Light } from '../../scene/schema/lights.ts';
import { preparer, stillFrameOf } from '../camera.ts';

/** What the camera looks at, and half the height that it sees there. */
export interface Focus extends Basis {
  readonly target: Vec3;
  readonly reach: number;
  /** From the eye to the target; infinite for a parallel view. */
  readonly depth: number;
}

export function focusOf(scene: Scene): Focus {
  const view = turnedBy(preparer.resolveCamera(scene), scene.render?.turn ?? 0);
  const { position, target, up, projection, height, fov } = view;
  const depth = projection === 'orthographic' ? Infinity : distance(position, target);
  const reach = depth < Infinity ? depth * halfTangent(fov) : height / 2;
  return { ...basisOf(sub(target, position), up), target, reach, depth };
}

/** Rounds to a thousandth of a length, so that the scene file stays readable. */
function tidy(vector: Vec3, length = 1): Vec3 {
  const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(length)), 0), 100);
  return map(vector, (x) => Number(x.toFixed(decimals)) + 0);
}

/** Where new lights show in the picture, in turn: right and up, in half heights. */
const PLACES: readonly Vec2[] = [
  [0.85, 0.75],
  [-0.85, 0.75],
  [0.85, -0.1],
  [-0.85, -0.1],
  [0, 0.85],
];
/** At the target, before exposure. */
const IRRADIANCE = 2;

/** Adds a light that shines on what the camera looks at. */
export function withNewLight(scene: Scene, type: Light['type']): Scene {
  const { target, right, up, forward, reach, depth } = focusOf(scene);
  const lights = scene.lights ?? [];
  // Before what fills the picture, yet well ahead of the eye, so that its handle shows.
  const z = Math.min(1.6 * reach, depth / 2);
  const [x, y] = PLACES[lights.length % PLACES.length].map((share) => share * reach * (1 - z / depth));
  const offset = addScaled(addScaled(addScaled(ZERO, right, x), up, y), forward, -z);
  const position = tidy(addScaled(target, offset, 1), reach);
  const direction = tidy(normalize(negate(offset)));
  const falloff = type === 'directional' ? 1 : dot(offset, offset);
  const intensity = Number((IRRADIANCE * falloff * 2 ** -(scene.render?.exposure ?? 0)).toPrecision(2));
  const light: Light = {
    directional: { type: 'directional', direction, intensity } as const,
    point: { type: 'point', position, intensity } as const,
    spot: { type: 'spot', position, direction, angle: 35, innerAngle: 20, intensity } as const,
  }[type];
  return { ...scene, ...(impliesStudio(scene) && { studio: true }), lights: [...lights, light] };
}

/** A scene that has no light of its own is lit by the studio, until it lists one. */
function impliesStudio(scene: Scene): boolean {
  if (scene.studio !== undefined || scene.lights || scene.environment !== undefined) return false;
  return stillFrameOf(scene).lighting.lights.some(({ kind }) => kind === 'directional');
}

/** Its animation goes with it, and tracks that count the lights are renumbered. */
export function withoutLight(scene: Scene, index: number): Scene {
  const { name } = scene.lights?.[index] ?? {};
  const animation = scene.animation?.flatMap((track) => {
    if (name !== undefined && track.target.startsWith(`${name}.`)) return [];
    const [start, number] = /^lights[.[](\d+)/.exec(track.target) ?? [];
    if (!start || Number(number) < index) return track;
    if (Number(number) === index) return [];
    return { ...track, target: track.target.replace(number, String(Number(number) - 1)) };
  });
  return { ...scene, lights: scene.lights?.toSpliced(index, 1), ...(animation && { animation }) };
}

/** The radius, in reaches, of the ball about the target on which a directional light's handle lies. */
const SKY = 0.7;
const DOWN: Vec3 = [0, -1, 0];

export function handleOf(light: Light, { target, reach }: Focus): Vec3 {
  if (light.type !== 'directional') return light.position ?? ZERO;
  return addScaled(target, normalize(light.direction ?? DOWN), -SKY * reach);
}

/** The light whose handle has moved across the view to a point. A spot keeps its aim. */
export function movedLight(light: Light, to: Vec3, focus: Focus): Light {
  const { target, forward, reach } = focus;
  const position = tidy(to, reach);
  if (light.type === 'point') return { ...light, position };
  const direction = normalize(light.direction ?? DOWN);
  if (light.type === 'spot') {
    const from = handleOf(light, focus);
    const aim = addScaled(from, direction, Math.max(dot(sub(target, from), direction), reach / 10));
    return { ...light, position, direction: tidy(normalize(sub(aim, to))) };
  }
  const inward = sub(target, to);
  const across = addScaled(inward, forward, -dot(inward, forward));
  const along = Math.sqrt(Math.max((SKY * reach) ** 2 - dot(across, across), 0));
  const side = dot(direction, forward) < 0 ? -1 : 1;
  return { ...light, direction: tidy(normalize(addScaled(across, forward, side * along))) };
}
