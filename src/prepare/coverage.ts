import { dot, splat } from '../geometry/vec3.ts';
import { maskOf, SOLID_MASK } from './masks.ts';
import { hasMap } from './materials.ts';
import type { Frame, PreparedMaterial } from './prepared.ts';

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
  /** It is glass, which colours a shadow ray and lets it on. */
  readonly tints: boolean;
}

export type Covered = Pick<Frame, 'settings' | 'meshes' | 'materials' | 'instances'>;

/** The rasteriser cannot bend a ray, and a tracer with no bounces gives its picture. */
export const hasStraightGlass = ({ settings }: Covered): boolean =>
  settings.method === 'raster' || (settings.method === 'trace' && settings.bounces === 0);

const ABSENT: Coverage = { mask: 0, cut: false, blends: false, veils: false, tints: false };

/** Whether the eye passes through the backs of single-sided materials. */
export const cullsBacks = ({ settings: { show } }: Covered): boolean =>
  show !== 'shadow' && show !== 'backfaces' && show !== 'sides';

function coverageOf(frame: Covered, instance: number): Coverage {
  const { show, transparency } = frame.settings;
  const { mesh, material: index } = frame.instances[instance];
  const material = frame.materials[index];
  const { opacity, alphaCutoff, mask } = material;
  if (mask !== null)
    return { ...ABSENT, mask, veils: show === 'color' && material.transmission > 0 && hasStraightGlass(frame) };
  const varies = hasMap(material, 'opacity') || (material.vertexColors && frame.meshes[mesh].translucent === true);

  if (show === 'guide' && alphaCutoff === null && opacity < 1) return ABSENT;
  // The views of raw values show the nearest surface that is there at all.
  const blends = show === 'color' && transparency === 'blend' && alphaCutoff === null && (varies || opacity < 1);
  const solid = alphaCutoff === null ? opacity : Number(opacity >= alphaCutoff);
  // A shadow map knows only what is there or not, so glass is there in part.
  const even = show === 'shadow' ? solid * (1 - clarityOf(material)) : solid;
  return {
    mask: varies ? SOLID_MASK : maskOf(instance, transparency === 'mask' ? even : Math.ceil(even)),
    cut: varies && !blends && show !== 'cost',
    blends,
    veils: blends || (show === 'color' && material.transmission > 0 && hasStraightGlass(frame)),
    tints: material.transmission > 0,
  };
}

/** About how much light crosses two faces of it. */
function clarityOf({ color, transmission, metallic, constantWeights }: PreparedMaterial): number {
  return transmission * (constantWeights ? transmission : 0.9 * (1 - metallic) * dot(color, splat(1 / 3)));
}

type Known = { instances: Covered['instances']; bySettings: Map<string, Coverage[]> };
const known = new WeakMap<Covered['materials'], Known>();

/** Of every instance. It keeps its identity while only the camera or the lights change. */
export function coveragesOf(frame: Covered): readonly Coverage[] {
  const { settings, materials, instances } = frame;
  let entry = known.get(materials);
  if (entry?.instances !== instances) {
    entry = { instances, bySettings: new Map() };
    known.set(materials, entry);
  }
  const key = [settings.show, settings.transparency, hasStraightGlass(frame)].join();
  const coverages = entry.bySettings.get(key) ?? instances.map((_, instance) => coverageOf(frame, instance));
  entry.bySettings.set(key, coverages);
  return coverages;
}
