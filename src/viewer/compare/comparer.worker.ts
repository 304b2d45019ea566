import { expose } from 'comlink';
import type { Patch } from '../../cpu/patch.ts';
import type { Scene } from '../../scene/scene.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import { inTurn } from '../turns.ts';
import { type Exhibit, exhibitOf } from './exhibit.ts';
import { Judge } from './judge.ts';
import { isParity, type Sides } from './sides.ts';

const judge = new Judge();
const jobs = new Map<number, AbortController>();

const service = {
  /** Null if it was cancelled. */
  compare(
    id: number,
    patch: Patch,
    sides: Sides,
    shared: RenderSettings,
    onProgress: (done: number) => void,
  ): Promise<Exhibit | null> {
    const controller = new AbortController();
    const { signal } = controller;
    jobs.set(id, controller);
    const work = async (scene: Scene): Promise<Exhibit> =>
      exhibitOf(await judge.judge(scene, sides, shared, { signal, onProgress }), isParity(sides));
    return inTurn(patch, work, signal).finally(() => jobs.delete(id));
  },

  cancel(id: number): void {
    jobs.get(id)?.abort();
  },
};

export type ComparisonService = typeof service;

expose(service);
