import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS } from '../../prepare/samples.ts';
import { shadowPlanOf } from '../../prepare/shadow-maps.ts';
import { featuresOf } from '../features.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { Lists } from '../lists.ts';
import type { Features } from '../shaders.ts';
import { listIndex, MOST_GLAZES } from './capacities.ts';

/** The widest triangle that one invocation draws. On hardware a long loop would idle its neighbours. */
const TINY_PIXELS = { hardware: 8, software: 24 };
/** Drivers cut off a shader that loops too long; a longer tile list makes the batches smaller. */
const LONGEST_WALK = 16384;

type Named<Name extends string> = Record<Name, Kernel>;

export interface Passes extends Named<'project' | 'setup' | 'claim' | 'clip' | 'bin' | 'tile'> {
  /** A shadow map needs only the z-buffer. */
  readonly shade?: Kernel;
  readonly lists: Lists;
  /** Only for a frame that has such instances. */
  readonly cut?: Named<'setup' | 'scatter' | 'cut'>;
  readonly blended?: Named<'setup' | 'scatter' | 'glaze' | 'link' | 'order' | 'blend'>;
}

export const layersOf = ({ run }: Frame): number => (run.count === 1 ? 1 : SAMPLES_PER_PASS);

export async function compilePasses(gpu: Gpu, frame: Frame): Promise<Passes> {
  const { software, listLimit } = gpu.options;
  const conditions = featuresOf(frame);
  const shadows = shadowPlanOf(frame);
  const common = {
    ...conditions,
    ONE_INSTANCE: frame.instances.length === 1,
    ONE_LIGHT: Number(frame.lighting.lights.length === 1),
    SHADOW_MAPS: shadows !== null,
    SHADOW_TAPS: shadows?.taps ?? 0,
    SOFTWARE: software,
    LAYERS: layersOf(frame),
    TINY_PIXELS: software ? TINY_PIXELS.software : TINY_PIXELS.hardware,
    LONGEST_WALK: Math.min(LONGEST_WALK, listLimit ?? Infinity),
    MOST_GLAZES,
    FRAGMENT_LIST: listIndex('fragments'),
  };
  async function compile<Name extends string>(names: Name[], more: Features = {}): Promise<Named<Name>> {
    const compiling = names.map(async (name) => [
      name,
      await gpu.kernels.get(`raster/${name}`, { ...common, ...more }),
    ]);
    return Object.fromEntries(await Promise.all(compiling));
  }
  const intoBlended = { SEE_THROUGH: true, FRAGMENT_LIST: listIndex('blended') };
  const [lists, solid, shading, cut, blended] = await Promise.all([
    Lists.create(gpu),
    compile(['project', 'setup', 'claim', 'clip', 'bin', 'tile']),
    frame.settings.show === 'shadow' ? undefined : compile(['shade']),
    conditions.CUTS ? compile(['setup', 'scatter', 'cut'], { SEE_THROUGH: true }) : undefined,
    conditions.VEILED ? compile(['setup', 'scatter', 'glaze', 'link', 'order', 'blend'], intoBlended) : undefined,
  ]);
  return { ...solid, ...shading, lists, cut, blended };
}
