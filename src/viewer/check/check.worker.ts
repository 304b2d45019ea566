import { expose } from 'comlink';
import { platform } from '#platform';
import { DeviceError } from '../../errors.ts';
import type { Comparison } from '../../image/compare.ts';
import { adapterName, isSoftware } from '../../platform.ts';
import type { Scene } from '../../scene/scene.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import { Judge } from '../compare/judge.ts';
import { GPU_AGAINST_CPU } from '../compare/sides.ts';
import { KNOT_DISTANCE, knot } from './race/knot.ts';
import type { Result } from './race/measure.ts';
import { race } from './race/race.ts';

export interface AdapterFacts {
  readonly name: string;
  readonly software: boolean;
  readonly features: readonly string[];
  readonly limits: Readonly<Record<string, number>>;
}

/** The limits that bound what twinray can draw. */
const LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxStorageBuffersPerShaderStage',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupStorageSize',
  'maxTextureDimension2D',
] as const;

const judge = new Judge();

async function findAdapter(): Promise<GPUAdapter> {
  const adapter = await platform.findAdapter(true);
  if (!adapter) throw new DeviceError(`no WebGPU adapter was found. ${platform.adapterAdvice}`);
  return adapter;
}

const service = {
  async describe(): Promise<AdapterFacts> {
    const { info, features, limits } = await findAdapter();
    return {
      name: adapterName(info),
      software: isSoftware(info),
      features: [...features].sort(),
      limits: Object.fromEntries(LIMITS.map((name) => [name, limits[name]])),
    };
  },

  async compare(scene: Scene, settings: RenderSettings): Promise<Comparison> {
    return (await judge.judge(scene, GPU_AGAINST_CPU, settings)).comparison;
  },

  async race(along: number, around: number, rounds: number): Promise<Result> {
    const view = { model: { distance: KNOT_DISTANCE }, size: [1024, 768] } as const;
    return race(await findAdapter(), view, knot(along, around), rounds);
  },
};

export type CheckService = typeof service;

expose(service);
