import { expose } from 'comlink';
import { applyPatch, type Patch } from '../../cpu/patch.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import { openDevices } from '../../probe/devices.ts';
import { type Probed, Prober } from '../../probe/probe.ts';
import { type Renderer, rendererOn } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';

/** Milliseconds by shader. */
export type PassTimes = Record<string, number>;

const devices = openDevices();
const prober = new Prober(() => devices);
let timer: Renderer | undefined;
let scene: Scene = {};
let lastJob: Promise<unknown> = Promise.resolve();
let lastProbe: AbortController | undefined;

/** Jobs share the devices, so they take turns. */
function inTurn<Result>(patch: Patch, work: (scene: Scene) => Promise<Result>): Promise<Result> {
  const given = applyPatch(scene, patch) as Scene;
  scene = given;
  const job = lastJob.then(() => work(given));
  lastJob = job.catch(() => {});
  return job;
}

const service = {
  /** Null if a later probe took its place. */
  probe(patch: Patch, pixel: Vec2, settings: RenderSettings): Promise<Probed | null> {
    lastProbe?.abort();
    lastProbe = new AbortController();
    const { signal } = lastProbe;
    return inTurn(patch, async (given) => {
      signal.throwIfAborted();
      return prober.probe(given, pixel, settings, { signal });
    }).catch((error: unknown) => (signal.aborted ? null : Promise.reject(error)));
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
