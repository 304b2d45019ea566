import type { Node } from '@gltf-transform/core';
import type { Light as Source } from '@gltf-transform/extensions';
import { type Matrix, transformPoint, transformVector } from '../../geometry/matrix.ts';
import { clamp, largest, length, map, normalize, ZERO } from '../../geometry/vec3.ts';
import { MAX_LIGHTS } from '../../prepare/prepared.ts';
import type { Light } from '../../scene/schema/lights.ts';
import type { ReadContext } from '../models.ts';
import type { Worlds } from './nodes.ts';

/** Leaves room for the lights of the studio and of glowing surfaces. */
const MOST_LIGHTS = MAX_LIGHTS - 40;

/** Candela and lux serve as they are: each is an irradiance, before falloff. */
export function readLights(nodes: readonly Node[], worlds: Worlds, context: ReadContext): Light[] {
  const lights = nodes.flatMap((node) => {
    const source = node.getExtension<Source>('KHR_lights_punctual');
    const shines = source && source.getIntensity() > 0 && largest(source.getColor()) > 0;
    return shines ? [convert(source, worlds.get(node) as Matrix, source.getName() || node.getName())] : [];
  });
  if (lights.length <= MOST_LIGHTS) return lights;
  context.warn(`${context.file}: has ${lights.length} lights; only the ${MOST_LIGHTS} strongest are used`);
  return lights.sort((a, b) => (b.intensity ?? 0) - (a.intensity ?? 0)).slice(0, MOST_LIGHTS);
}

const degrees = (radians: number): number => (radians * 180) / Math.PI;

function convert(source: Source, world: Matrix, name: string): Light {
  const color = map(source.getColor(), (value) => Math.max(value, 0));
  const common = { ...(name && { name }), color, intensity: source.getIntensity() };
  const position = transformPoint(world, ZERO);
  const axis = transformVector(world, [0, 0, -1]);
  const direction = normalize(length(axis) > 0 ? axis : [0, 0, -1]);
  const type = source.getType();
  if (type === 'directional') return { type, ...common, direction };
  if (type === 'point') return { type, ...common, position };
  const angle = clamp(degrees(source.getOuterConeAngle()), 0.01, 180);
  return {
    type,
    ...common,
    position,
    direction,
    angle,
    innerAngle: clamp(degrees(source.getInnerConeAngle()), 0, angle),
  };
}
