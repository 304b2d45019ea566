import { sinCos } from '../geometry/transform.ts';
import { addScaled, clamp, dot, largest, length, map, normalize, sub, type Vec3, ZERO } from '../geometry/vec3.ts';
import { toLinear } from './color.ts';
import { type SurfaceSample, sampleSurface } from './model-surface.ts';
import type { Model } from './scene.ts';
import { type Light, lightSchema } from './schema/lights.ts';
import { type Material, materialSchema } from './schema/materials.ts';
import type { SceneFile } from './schema/scene.ts';
import { factorOf, isTexture } from './schema/textures.ts';

/** The share of reflected light that lands on the model again. A room with an open side loses the rest. */
const ENCLOSURE = 0.6;
/** The mean light on the surfaces is exposed to this. */
const KEY = 0.8;
/** The share of the ambient light that is made grey. Shadows have no other light, and would look dyed. */
const GREYING = 0.6;
/** Bright emitters with this share of the area are a lamp, wherever they lie. */
const LAMP_AREA = 0.25;
/** Under punctual lights, this share of the lit points is exposed to stay below white. */
const BELOW_WHITE = 0.95;
/** The even light, after exposure, that keeps shadows and metals from going black under punctual lights. */
const FILL = 0.12;
/** This many points show a shape at one pixel each. */
const DENSE_CLOUD = 20_000;
const LARGEST_POINT = 8;

type Lighting = Pick<SceneFile, 'studio' | 'lights' | 'ambient' | 'environment'> & { exposure: number };

/** The scene that shows a model well, with each choice written out. */
export function bareModelScene(file: string, model: Model): SceneFile {
  if (model.stage) return { ...model.stage, objects: [{ shape: 'model', file }] };
  const materials = [...new Set(model.parts.map(({ material }) => material))].map(
    (name) => model.materials[name] ?? {},
  );
  const isUnlit = materials.length > 0 && materials.every((material) => material.model === 'unlit');
  const own = isUnlit ? undefined : (punctualLighting(model, materials) ?? emitterLighting(model, materials));
  const { exposure, ...lighting } = own ?? { studio: true, exposure: 0 };
  const pointSize = pointSizeFor(model);
  const { name: _, ...camera } = model.cameras?.[0] ?? {};
  return {
    ...(model.cameras?.length ? { camera } : {}),
    ...lighting,
    objects: [{ shape: 'model', file }],
    render: { toneMap: isUnlit ? 'none' : 'neutral', exposure, ...(pointSize > 1 && { pointSize }) },
  };
}

/** A few points of one pixel each would be lost. Their size follows the gaps between them. */
function pointSizeFor({ parts }: Model): number {
  if (parts.some(({ mesh }) => mesh.indices.length > 0)) return 1;
  const count = parts.reduce((sum, { mesh }) => sum + (mesh.points?.length ?? 0), 0);
  return count > 0 ? Math.min(Math.round(Math.sqrt(DENSE_CLOUD / count)), LARGEST_POINT) : 1;
}

const stopsFor = (gain: number): number => clamp(Math.round(10 * Math.log2(gain)) / 10, -64, 64);
const rounded = (value: number): number => Number(value.toPrecision(3));

/** A textured emitter lights nothing. */
const radianceOf = ({ emission = 0 }: Material = {}): Vec3 => toLinear(isTexture(emission) ? 0 : emission);

const showsOwnColor = ({ model, emission = 0 }: Material): boolean =>
  model === 'unlit' || largest(toLinear(factorOf(emission))) > 0;

function punctualLighting({ parts, lights = [] }: Model, materials: readonly Material[]): Lighting | undefined {
  if (lights.length === 0) return undefined;
  const meters = lights.map(irradianceMeter);
  const levels = sampleSurface(parts)
    .map((sample) => meters.reduce((sum, meter) => sum + meter(sample), 0))
    .filter((level) => level > 0 && level < Infinity)
    .sort((a, b) => a - b);
  if (levels.length === 0) return undefined;
  const exposure = stopsFor(Math.PI / levels[Math.floor(BELOW_WHITE * levels.length)]);
  const gain = 2 ** exposure;
  if (!materials.some(showsOwnColor)) return { studio: false, lights, environment: rounded(FILL / gain), exposure };
  // Exporters write lights in candela but glow in display values, which that exposure would turn black.
  const dimmed = lights.map((light) => ({ ...light, intensity: rounded((light.intensity ?? 1) * gain) }));
  return { studio: false, lights: dimmed, environment: FILL, exposure: 0 };
}

/** Measures a light's strongest channel on either side of a surface, without shadows. */
function irradianceMeter(given: Light): (sample: SurfaceSample) => number {
  const light = lightSchema.parse(given);
  const intensity = light.intensity * largest(toLinear(light.color));
  return ({ position, normal }) => {
    if (light.type === 'directional') return intensity * Math.abs(dot(normal, normalize(light.direction)));
    const away = sub(position, light.position);
    const direction = normalize(away);
    if (light.type === 'spot' && dot(direction, normalize(light.direction)) < sinCos(light.angle)[1]) return 0;
    return (intensity * Math.abs(dot(normal, direction))) / dot(away, away);
  };
}

/** Radiosity's ambient term: the emitted power, spread over all surfaces and reflected again and again. */
function emitterLighting(model: Model, materials: readonly Material[]): Lighting | undefined {
  const brightest = materials.reduce((most, material) => Math.max(most, largest(radianceOf(material))), 0);
  if (brightest === 0) return undefined;
  const samples = sampleSurface(model.parts);
  const lamps = samples.filter(({ material }) => largest(radianceOf(model.materials[material])) > 0);
  if (!(areaOf(lamps) > 0) || isDetail(lamps, samples, brightest)) return undefined;

  const total = areaOf(samples);
  const mean = (value: (material: Material) => Vec3): Vec3 =>
    samples.reduce(
      (sum, { material, area }) => addScaled(sum, value(model.materials[material] ?? {}), area / total),
      ZERO,
    );
  const direct = mean(radianceOf);
  const grey = materialSchema.parse({}).color;
  const reflectance = mean(({ color = grey }) => toLinear(factorOf(color)));
  const tinted = map([0, 1, 2], (channel) => {
    const returned = ENCLOSURE * Math.min(reflectance[channel], 1);
    return (direct[channel] * returned) / (1 - returned);
  });
  const ambient = map(tinted, (value) => rounded(value + GREYING * (largest(tinted) - value)));
  return { studio: false, ambient, exposure: stopsFor(KEY / (largest(direct) + largest(ambient))) };
}

const areaOf = (samples: readonly SurfaceSample[]): number => samples.reduce((sum, { area }) => sum + area, 0);

/**
 * Tells a dial or a tail light from a lamp.
 * Most of a room faces its lamp, but most of an object faces away from a spot on it.
 */
function isDetail(lamps: readonly SurfaceSample[], samples: readonly SurfaceSample[], brightest: number): boolean {
  const total = areaOf(samples);
  if (brightest > 1 && areaOf(lamps) > LAMP_AREA * total) return false;
  // A glow within the screen's range is meant to be seen, not to light a backdrop. In a room, the normals cancel.
  const opening = length(samples.reduce((sum, { normal, area }) => addScaled(sum, normal, area), ZERO));
  if (brightest <= 1 && opening > total / 4) return true;
  const probes = lamps.filter((_, i) => i % Math.ceil(lamps.length / 16) === 0);
  const facing = (lamp: SurfaceSample): number =>
    areaOf(samples.filter(({ position, normal }) => dot(normal, sub(lamp.position, position)) > 0));
  return probes.reduce((sum, lamp) => sum + facing(lamp), 0) < (probes.length * total) / 2;
}
