import { maskOf, SOLID_MASK } from './masks.ts';
import { hasMap } from './materials.ts';
import type { Frame } from './prepared.ts';

/** How an instance's opacity acts on the samples that meet it. */
export interface Coverage {
  /** The cells of the translucency mask in which it may be there. */
  readonly mask: number;
  /** It is there or not from point to point, so its opacity is read before it hides anything. */
  readonly cut: boolean;
  /** It lets a share of what lies behind it through. */
  readonly blends: boolean;
  /** The eye sees through it without a bounce: it blends, or it is glass that is not traced. */
  readonly veils: boolean;
}

export type Covered = Pick<Frame, 'settings' | 'meshes' | 'materials' | 'instances'>;

/** The rasteriser cannot bend a ray, and a tracer with no bounces gives its picture. */
export const hasStraightGlass = ({ settings }: Covered): boolean =>
  settings.method === 'raster' || settings.bounces === 0;

function coverageOf(frame: Covered, instance: number): Coverage {
  const { show, transparency } = frame.settings;
  const { mesh, material: index } = frame.instances[instance];
  const material = frame.materials[index];
  const { opacity, alphaCutoff } = material;
  const varies = hasMap(material, 'opacity') || (material.vertexColors && frame.meshes[mesh].translucent === true);

  // The views of raw values show the nearest surface that is there at all.
  const blends = show === 'color' && transparency === 'blend' && alphaCutoff === null && (varies || opacity < 1);
  const even = alphaCutoff === null ? opacity : Number(opacity >= alphaCutoff);
  return {
    mask: varies ? SOLID_MASK : maskOf(instance, transparency === 'mask' ? even : Math.ceil(even)),
    cut: varies && !blends && show !== 'cost',
    blends,
    veils: blends || (show === 'color' && material.transmission > 0 && hasStraightGlass(frame)),
  };
}

const known = new WeakMap<
  Covered['materials'],
  { key: string; instances: Covered['instances']; coverages: Coverage[] }
>();

/** Of every instance. It keeps its identity while only the camera or the lights change. */
export function coveragesOf(frame: Covered): readonly Coverage[] {
  const { show, transparency } = frame.settings;
  const key = [show, transparency, hasStraightGlass(frame)].join();
  let entry = known.get(frame.materials);
  if (entry?.key !== key || entry.instances !== frame.instances) {
    entry = {
      key,
      instances: frame.instances,
      coverages: frame.instances.map((_, instance) => coverageOf(frame, instance)),
    };
    known.set(frame.materials, entry);
  }
  return entry.coverages;
}
