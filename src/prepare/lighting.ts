import type * as z from 'zod';
import { InputError } from '../errors.ts';
import { sinCos } from '../geometry/transform.ts';
import { scale, sub, type Vec2, type Vec3, ZERO } from '../geometry/vec3.ts';
import { toLinear } from '../scene/color.ts';
import type { Assets } from '../scene/scene.ts';
import type { lightSchema } from '../scene/schema/lights.ts';
import type { sceneSchema } from '../scene/schema/scene.ts';
import { isTexture } from '../scene/schema/textures.ts';
import type { Color } from '../scene/schema/values.ts';
import { type Basis, unit } from './framing.ts';
import { hasBranches, isMicrofacet, leastRoughnessOf } from './materials.ts';
import { preparePanorama } from './panorama.ts';
import { checkPrecision } from './precision.ts';
import {
  type Gradient,
  type Lighting,
  MAX_LIGHTS,
  type Panorama,
  type PreparedLight,
  type PreparedMaterial,
} from './prepared.ts';
import { STUDIO_BACKDROP, STUDIO_ENVIRONMENT, studioLights, studioRoom } from './studio.ts';
import { pictureNamed } from './textures.ts';

type LightingKeys = Pick<z.output<typeof sceneSchema>, 'lights' | 'ambient' | 'environment' | 'background' | 'studio'>;

/** Stands in for an environment picture that could not be read, so that the scene still shows. */
const MISSING_PANORAMA = 0.5;

const even = (color: Color): Gradient => ({ top: toLinear(color), bottom: toLinear(color) });

/** `patchesOf` gives at most so many stand-ins for the scene's emitters, in scene space. */
export function prepareLighting(
  scene: LightingKeys,
  patchesOf: (limit: number) => readonly PreparedLight[],
  view: Basis,
  origin: Vec3,
): Lighting & { studio: boolean } {
  const given = (scene.lights ?? []).map(prepareLight);
  const rig = studioLights(view);
  const patches = patchesOf(Math.max(MAX_LIGHTS - given.length - (scene.studio ? rig.length : 0), 1));
  const studio = scene.studio ?? (!scene.lights && scene.environment === undefined && patches.length === 0);
  const lights = [...given, ...(studio ? rig : []), ...patches];
  if (lights.length > MAX_LIGHTS) {
    const added = lights.length > given.length ? ', with those of the studio and the emitters' : '';
    throw new InputError(`there are ${lights.length} lights${added}; the limit is ${MAX_LIGHTS}`, { at: 'lights' });
  }

  const ownEnvironment =
    scene.environment === undefined
      ? undefined
      : even(isTexture(scene.environment) ? MISSING_PANORAMA : scene.environment);
  const environment = ownEnvironment ?? (studio ? STUDIO_ENVIRONMENT : undefined);
  const backdrop = studio ? STUDIO_BACKDROP : (environment ?? even(0));
  const background =
    scene.background === 'transparent' ? null : scene.background === undefined ? backdrop : even(scene.background);
  return {
    lights: lights.map((light, i) =>
      checkPrecision(
        light.kind === 'directional' ? light : { ...light, position: sub(light.position, origin) },
        light.kind === 'patch' ? 'emission' : `lights[${i}]`,
      ),
    ),
    ambient: toLinear(scene.ambient),
    environment: environment ?? even(0),
    surroundings: environment ?? background ?? even(0),
    background,
    studio,
  };
}

/** The environment's picture; or the studio's own, where some material would show it. */
export function panoramaOf(
  scene: LightingKeys,
  studio: boolean,
  materials: readonly PreparedMaterial[],
  pictures: Assets['pictures'],
  polish: number,
): Panorama | null {
  const { environment, background } = scene;
  const smoothest = (): number =>
    materials.reduce((least, material) => Math.min(least, leastRoughnessOf(material, polish)), 1);
  if (
    environment === undefined &&
    studio &&
    materials.some((material) => isMicrofacet(material) || hasBranches(material))
  ) {
    return { ...preparePanorama(studioRoom(), smoothest()), gain: 1, turn: 0, behind: false };
  }
  const picture = isTexture(environment) && pictureNamed(pictures, environment.texture, 'environment');
  if (!picture) return null;
  const behind = background === undefined;
  return {
    ...preparePanorama(picture, smoothest()),
    gain: environment.intensity,
    turn: environment.rotation / 360,
    behind,
  };
}

function prepareLight(light: z.output<typeof lightSchema>): PreparedLight {
  return {
    kind: light.type,
    position: light.type === 'directional' ? ZERO : light.position,
    direction: light.type === 'point' ? [0, -1, 0] : unit(light.direction),
    intensity: scale(toLinear(light.color), light.intensity),
    falloff: light.type === 'directional' ? [1, 0, 0] : light.falloff,
    cone: light.type === 'spot' ? spotCone(light.innerAngle, light.angle) : [0, 1],
    shadows: light.shadows,
    radius: light.type === 'directional' ? Math.tan((light.spread * Math.PI) / 180) : light.radius,
  };
}

function spotCone(innerAngle: number, angle: number): Vec2 {
  const [inner, outer] = [sinCos(innerAngle)[1], sinCos(angle)[1]];
  // A hard edge keeps a narrow ramp, inside the cone, that single precision can follow.
  const slope = 1 / Math.max(inner - outer, Math.min(1e-3, (1 - outer) / 10), 1e-7);
  return [slope, -outer * slope];
}
