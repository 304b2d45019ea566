import { expose } from 'comlink';
import type { Patch } from '../../cpu/patch.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { openDevices } from '../../probe/devices.ts';
import { type Probed, Prober } from '../../probe/probe.ts';
import { type Renderer, rendererOn } from '../../renderer.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import { inTurn } from '../turns.ts';

/** Milliseconds by shader. */
export type PassTimes = Record<string, number>;

const devices = openDevices();
const prober = new Prober(() => devices);
let timer: Renderer | undefined;
let lastProbe: AbortController | undefined;

const service = {
  /** Null if a later probe took its place. */
  probe(patch: Patch, pixel: Vec2, settings: RenderSettings): Promise<Probed | null> {
    lastProbe?.abort();
    lastProbe = new AbortController();
    const { signal } = lastProbe;
    return inTurn(patch, (given) => prober.probe(given, pixel, settings, { signal }), signal);
  },

  /** Null if the adapter has no timestamps. */
  time(patch: Patch, settings: RenderSettings): Promise<PassTimes | null> {
    return inTurn(patch, async (given) => {
      const { gpu } = await devices;
      if (!gpu) return null;
      timer ??= rendererOn(gpu);
      const { stats } = await timer.render(given, { ...settings, stats: true });
      return (stats.passMs as PassTimes | undefined) ?? null;
    });
  },
};

export type ProbeService = typeof service;

expose(service);
