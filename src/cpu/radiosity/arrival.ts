// One sample of the light that comes straight to a surface, as the mean radiance that it stands for.

import { add, dot, largest, mul, scale, type Vec3, ZERO } from '../../geometry/vec3.ts';
import type { ArrivalKind } from '../../prepare/transport.ts';
import { bulge } from '../common/bulge.ts';
import { along, surroundings } from '../common/environment.ts';
import { incidence } from '../common/lights.ts';
import { type Dice, FOR } from '../common/random.ts';
import type { Surface } from '../common/surface.ts';
import { emitted, powerShare, sourceQuery } from '../path/walk.ts';
import type { Query } from '../trace/hits.ts';
import { cellOf, shadowQuery, spreadLight } from '../trace/leave.ts';
import { diffuseRay, draw, liftOf, type Range, stopOf } from './shots.ts';

interface Arrival {
  readonly toLight: Vec3;
  readonly light: Vec3;
}

/** Light that arrives unless something lies on its ray. */
interface Aim {
  readonly query: Query;
  readonly light: Vec3;
}

export function arrivalAt(range: Range, kind: ArrivalKind, dice: Dice, surface: Surface): Arrival {
  if (kind === 'rays') return alongRay(range, dice, surface);
  const { frame, traversal } = range;
  const origin = add(add(surface.position, liftOf(frame, surface)), bulge(frame, surface));
  const aim = (kind === 'sources' ? atSource : atLight)(range, dice, origin, surface.faceNormal);
  if (!aim || largest(aim.light) === 0) return { toLight: surface.faceNormal, light: ZERO };
  return { toLight: aim.query.ray.direction, light: mul(aim.light, traversal.transmittance(aim.query)) };
}

function atSource({ sources }: Range, dice: Dice, origin: Vec3, normal: Vec3): Aim | null {
  const source = sources.drawSource(origin, draw(dice, FOR.choices, 0)[0], draw(dice, FOR.light, 0));
  if (!source) return null;
  const rival = Math.max(dot(normal, source.toLight), 0) / Math.PI;
  return {
    query: sourceQuery(source, origin, dice),
    light: scale(source.radiance, (rival * powerShare(source.density, rival)) / Math.max(source.density, 1e-20)),
  };
}

function atLight({ frame: { lighting, settings } }: Range, dice: Dice, origin: Vec3, normal: Vec3): Aim {
  const { lights } = lighting;
  const light = lights[Math.floor(draw(dice, FOR.choices, 0)[0] * lights.length)];
  const { toLight, irradiance } = incidence(light, origin);
  const spread = light.shadows ? spreadLight(light, origin, draw(dice, FOR.light, 0)) : light;
  const query = shadowQuery(spread, origin, cellOf(dice));
  return {
    query: settings.shadows && light.shadows ? query : { ...query, far: 0 },
    light: scale(irradiance, (Math.max(dot(normal, toLight), 0) * lights.length) / Math.PI),
  };
}

function alongRay(range: Range, dice: Dice, surface: Surface): Arrival {
  const { frame, sources } = range;
  const ray = diffuseRay(frame, dice, surface);
  const toLight = ray.direction;
  const density = dot(surface.faceNormal, toLight) / Math.PI;
  const stop = stopOf(range, dice, ray, 0);
  if (!stop) {
    if (!frame.panorama) return { toLight, light: along(frame.lighting.environment, toLight[1]) };
    return { toLight, light: scale(surroundings(frame, toLight), powerShare(density, sources.skyDensity(toLight))) };
  }
  const [hit, met] = stop;
  return { toLight, light: emitted(sources, met, ray.origin, hit, density) };
}
