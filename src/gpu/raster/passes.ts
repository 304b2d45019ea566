import { CLUSTER } from '../../geometry/clusters.ts';
import type { Frame } from '../../prepare/prepared.ts';
import { SAMPLES_PER_PASS } from '../../prepare/samples.ts';
import { shadowPlanOf } from '../../prepare/shadow-maps.ts';
import { displayFeatures } from '../display/display.ts';
import { featuresOf } from '../features.ts';
import type { Gpu } from '../gpu.ts';
import type { Kernel } from '../kernels.ts';
import { Lists } from '../lists.ts';
import { hasAlikeMaps } from '../material-features.ts';
import { turnsOf } from '../materials.ts';
import type { Features } from '../shaders.ts';
import { listIndex, MOST_GLAZES, TILE } from './capacities.ts';

/**
 * A GPU wants many invocations that each do little. A software adapter has a few lanes and pays for every load, so it
 * wants few that each do much: they take a `run` of vertices or triangles, and sweep small ones up to `smallPixels` wide.
 */
const GRAINS = { hardware: { run: 1, smallPixels: 8 }, software: { run: CLUSTER, smallPixels: 64 } };
/** Cut and blended triangles are stamped there too, and a whole run of them must not take too many turns. */
const WIDEST_STAMP = 12;
/** The loop turns that one invocation may take. */
const MOST_TURNS = 28000;
/** A driver counts the turns of eight lanes together, and in the sweep their long loops seldom coincide. */
const SWEEP_TURNS = 6000;
const TURNS_PER_LIGHT = 32;
const TURNS_PER_SURFACE = 128;
/** Drivers cut off a shader that loops too long; a longer tile list makes the batches smaller. */
const LONGEST_WALK = 16384;

type Named<Name extends string> = Record<Name, Kernel>;

export interface Passes extends Named<'cull' | 'project' | 'setup' | 'clip' | 'bin' | 'tile'> {
  /** The small triangles of solid instances are finished by one of these. */
  readonly claim?: Kernel;
  readonly sweep?: Kernel;
  /** How many vertices or triangles an invocation takes, and how many pixels it shades. */
  readonly run: number;
  readonly column: number;
  /** A shadow map needs only the z-buffer. */
  readonly shade?: Kernel;
  readonly lists: Lists;
  /** Only for a frame that has such instances. */
  readonly cut?: Named<'setup' | 'scatter' | 'cut' | 'claim'>;
  readonly blended?: Named<'setup' | 'scatter' | 'glaze' | 'link' | 'order' | 'blend'>;
}

export const layersOf = ({ run }: Frame): number => (run.count === 1 ? 1 : SAMPLES_PER_PASS);

export async function compilePasses(gpu: Gpu, frame: Frame, straight: boolean): Promise<Passes> {
  const { software, listLimit } = gpu.options;
  const conditions = featuresOf(frame);
  const shadows = shadowPlanOf(frame);
  const { run, smallPixels } = GRAINS[software ? 'software' : 'hardware'];
  const column = software && TILE * layersOf(frame) * shadingTurns(frame) < MOST_TURNS ? TILE : 1;
  const common = {
    ...conditions,
    ONE_INSTANCE: frame.instances.length === 1,
    ONE_LIGHT: frame.lighting.lights.length === 1,
    ALIKE_MAPS: hasAlikeMaps(frame.materials, frame.textures),
    SHADOW_MAPS: shadows !== null,
    SHADOW_TAPS: shadows?.taps ?? 0,
    SOFTWARE: software,
    LAYERS: layersOf(frame),
    CLUSTER,
    RUN: run,
    COLUMN: column,
    SMALL_PIXELS: smallPixels,
    SWEEP_TURNS: Math.min(SWEEP_TURNS, listLimit ?? Infinity),
    LONGEST_WALK: Math.min(LONGEST_WALK, listLimit ?? Infinity),
    MOST_GLAZES,
    FRAGMENT_LIST: listIndex('fragments'),
  };
  async function compile<Name extends string>(names: Name[], more: Features = {}): Promise<Named<Name>> {
    const compiling = names.map(async (name) => [
      name,
      await gpu.kernels.get(`raster/${name}`, { ...common, HOLDS: name === 'setup' || name === 'shade', ...more }),
    ]);
    return Object.fromEntries(await Promise.all(compiling));
  }
  const seeThrough = { SEE_THROUGH: true, SMALL_PIXELS: Math.min(smallPixels, WIDEST_STAMP) };
  const intoBlended = { ...seeThrough, FRAGMENT_LIST: listIndex('blended') };
  const [lists, solid, shading, cut, blended] = await Promise.all([
    Lists.create(gpu),
    compile(['cull', 'project', 'setup', software ? 'sweep' : 'claim', 'clip', 'bin', 'tile'], { SWEEPS: software }),
    frame.settings.show === 'shadow'
      ? undefined
      : compile(['shade'], straight ? { ...displayFeatures(frame, 'straight'), STRAIGHT: true } : {}),
    conditions.CUTS ? compile(['setup', 'scatter', 'cut', 'claim'], seeThrough) : undefined,
    conditions.VEILED ? compile(['setup', 'scatter', 'glaze', 'link', 'order', 'blend'], intoBlended) : undefined,
  ]);
  return { ...solid, ...shading, lists, cut, blended, run, column };
}

/** The most loop turns that shading one point may take. */
function shadingTurns({ materials, lighting }: Frame): number {
  const mapTurns = materials.reduce((most, material) => Math.max(most, turnsOf(material)), 0);
  return TURNS_PER_SURFACE + mapTurns + TURNS_PER_LIGHT * lighting.lights.length;
}
