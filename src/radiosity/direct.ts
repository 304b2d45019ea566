// The light that has not bounced diffusely. Each side gathers it, which is far smoother than to shoot it from the lamps.

import type { Backend } from '../backend.ts';
import { add, addScaled, largest, splat, vec3At } from '../geometry/vec3.ts';
import type { Frame } from '../prepare/prepared.ts';
import { sourcesOf } from '../prepare/sources.ts';
import { ARRIVALS, type ArrivalKind, type PatchPoints, RAYS_PER_GATHER, type Shot } from '../prepare/transport.ts';
import type { Side } from './sides.ts';

/** Short enough that a volley never holds up the picture or a cancellation for long. */
export const RAYS_PER_VOLLEY = 2 ** 17;

/** Where light is sent, and by what. */
export interface Stage {
  readonly backend: Backend;
  readonly frame: Frame;
  readonly points: PatchPoints;
}

/** Each step is one volley. */
export type Steps = AsyncGenerator<void, void>;

/** How many shots a side takes of each kind. */
function gathersOf(frame: Frame): Record<ArrivalKind, number> {
  const { lighting, panorama, materials } = frame;
  const { lamps, sky } = sourcesOf(frame);
  const glowing = materials.filter(({ model, emission }) => model === 'unlit' || largest(emission) > 0);
  const isAllAround = panorama !== null || largest(add(lighting.environment.top, lighting.environment.bottom)) > 0;
  // Nothing but rays finds a lamp with a picture on it.
  const needsRays =
    (isAllAround && !sky) || glowing.some(({ maps }) => maps.length > 0) || glowing.length > lamps.length;
  return {
    sources: sky ? 3 : lamps.length > 0 ? 2 : 0,
    rays: needsRays ? 4 : sky ? 2 : Number(glowing.length > 0),
    lights: Number(lighting.lights.length > 0),
  };
}

export async function* gatherDirect({ backend, frame, points }: Stage, sides: readonly Side[]): Steps {
  const gathers = gathersOf(frame);
  for (const arrival of ARRIVALS.filter((kind) => gathers[kind] > 0)) {
    const rays = gathers[arrival] * RAYS_PER_GATHER;
    const atOnce = Math.floor(RAYS_PER_VOLLEY / rays);
    for (let start = 0; start < sides.length; start += atOnce) {
      const some = sides.slice(start, start + atOnce);
      const shots = some.flatMap(({ index }) =>
        Array.from(
          { length: gathers[arrival] },
          (_, i): Shot => ({
            side: index,
            first: i * RAYS_PER_GATHER,
            count: RAYS_PER_GATHER,
            weight: splat(1 / rays),
          }),
        ),
      );
      const sums = await backend.transport(frame, points, { pass: 'gather', arrival, shots });
      for (const side of some) side.direct[arrival] = vec3At(sums, side.index);
      yield;
    }
  }
}

/** Sends on the direct light that falls on mirrors and glass, in about `rays` rays. */
export async function* relayDirect({ backend, frame, points }: Stage, sides: readonly Side[], rays: number): Steps {
  const shiny = sides.filter(({ patch }) => patch.branches);
  const powerBy = (side: Side, kind: ArrivalKind): number => side.area * largest(side.direct[kind]);
  const quantum = shiny.reduce((sum, side) => ARRIVALS.reduce((all, kind) => all + powerBy(side, kind), sum), 0) / rays;
  const volleys = Math.ceil(rays / RAYS_PER_VOLLEY);
  for (const arrival of ARRIVALS) {
    const lit = shiny.filter((side) => powerBy(side, arrival) > 0);
    for (let volley = 0; volley < volleys && lit.length > 0; volley++) {
      const shots = lit.map((side): Shot => {
        const count = Math.ceil(powerBy(side, arrival) / (quantum * volleys));
        return {
          side: side.index,
          first: volley * count,
          count,
          weight: splat(side.area / (quantum * volleys * count)),
        };
      });
      const landed = await backend.transport(frame, points, { pass: 'shoot', arrival, shots });
      for (const side of sides) {
        if (side.area > 0) side.mirrored = addScaled(side.mirrored, vec3At(landed, side.index), quantum / side.area);
      }
      yield;
    }
  }
}
