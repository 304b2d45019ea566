import { transformVector } from '../geometry/matrix.ts';
import {
  addScaled,
  clamp,
  cross,
  largest,
  length,
  map,
  scale,
  sub,
  type Vec3,
  vec3At,
  ZERO,
} from '../geometry/vec3.ts';
import { toLinear } from './color.ts';
import type { Model, ModelPart } from './scene.ts';
import { materialSchema } from './schema/materials.ts';
import type { SceneFile } from './schema/scene.ts';
import { factorOf, isTexture } from './schema/textures.ts';

/** The share of reflected light that lands on the model again. A room with an open side loses the rest. */
const ENCLOSURE = 0.6;
/** The mean light on the surfaces is exposed to this. */
const KEY = 0.8;
/** The share of the ambient light that is made grey. Shadows have no other light, and would look dyed. */
const GREYING = 0.6;

/** The scene that shows a model well, with each choice written out. */
export function bareModelScene(file: string, model: Model): SceneFile {
  const objects = [{ shape: 'model', file }] as const;
  const lighting = ownLighting(model);
  if (!lighting) return { studio: true, objects, render: { toneMap: 'neutral', exposure: 0 } };
  return {
    studio: false,
    ambient: lighting.ambient,
    objects,
    render: { toneMap: 'neutral', exposure: lighting.exposure },
  };
}

/** Radiosity's ambient term: the emitted power, spread over all surfaces and reflected again and again. */
function ownLighting({ parts, materials }: Model): { ambient: Vec3; exposure: number } | undefined {
  const surfaces = parts.map((part) => ({ part, ...materialSchema.parse(materials[part.material]) }));
  if (!surfaces.some(({ emission }) => largest(toLinear(isTexture(emission) ? 0 : emission)) > 0)) return undefined;
  let [emitted, reflected, total] = [ZERO, ZERO, 0];
  for (const { part, emission, color } of surfaces) {
    const area = areaOf(part);
    emitted = addScaled(emitted, toLinear(isTexture(emission) ? 0 : emission), area);
    reflected = addScaled(reflected, toLinear(factorOf(color)), area);
    total += area;
  }
  if (!(largest(emitted) > 0)) return undefined;
  const direct = scale(emitted, 1 / total);
  const bounced = (channel: number): number => {
    const returned = ENCLOSURE * Math.min(reflected[channel] / total, 1);
    return (direct[channel] * returned) / (1 - returned);
  };
  const tinted: Vec3 = [bounced(0), bounced(1), bounced(2)];
  const ambient = map(tinted, (value) => Number((value + GREYING * (largest(tinted) - value)).toPrecision(3)));
  const stops = Math.log2(KEY / (largest(direct) + largest(ambient)));
  return { ambient, exposure: clamp(Math.round(10 * stops) / 10, -64, 64) };
}

function areaOf({ mesh: { positions, indices }, matrix }: ModelPart): number {
  const edge = (from: number, to: number): Vec3 => {
    const local = sub(vec3At(positions, indices[to]), vec3At(positions, indices[from]));
    return matrix ? transformVector(matrix, local) : local;
  };
  let area = 0;
  for (let at = 0; at < indices.length; at += 3) area += length(cross(edge(at, at + 1), edge(at, at + 2))) / 2;
  return area;
}
