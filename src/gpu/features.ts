import { largest } from '../geometry/vec3.ts';
import { coveragesOf, cullsBacks, hasStraightGlass } from '../prepare/coverage.ts';
import { SOLID_MASK } from '../prepare/masks.ts';
import { hasBranches, isPolished, polishOf } from '../prepare/materials.ts';
import { memoWeak } from '../prepare/memo.ts';
import type { Frame, PreparedLight } from '../prepare/prepared.ts';
import { jitters } from '../prepare/samples.ts';
import { patternsOf } from './formulas.ts';
import { materialFeatures } from './material-features.ts';
import type { Features } from './shaders.ts';

type Conditions = Record<string, boolean>;

/** The conditions of `shaders/common/`: a feature that the frame lacks is not compiled in. */
export function featuresOf(frame: Frame): Features {
  const { settings, lighting, panorama, materials } = frame;
  const polish = polishOf(settings);
  const anyLight = (test: (light: PreparedLight) => boolean): boolean => lighting.lights.some(test);
  return {
    ...materialFeatures(frame.materials),
    patterns: patternsOf(materials).code,
    ...coverageFeatures(coveragesOf(frame)),
    [`SHOW_${settings.show.toUpperCase()}`]: true,
    ...(!cullsBacks(frame) && { SINGLE_SIDED: false }),
    SOLVED: frame.solution !== undefined,
    JITTER: jitters(settings),
    SELECTIVE: frame.run.selective,
    PROBE: frame.run.noted === true,
    SECTIONS: frame.sections.length > 0,
    DEPTH_CUE: settings.depthCue > 0,
    POLISHED: materials.some((material) => isPolished(material, polish)),
    BRANCHES: materials.some((material) => hasBranches(material, polish)),
    FLAT: settings.shading === 'flat',
    GOURAUD: settings.shading === 'gouraud',
    RANKED_CUTS: settings.transparency === 'mask',
    STRAIGHT_GLASS: hasStraightGlass(frame),
    VERTEX_COLORS: frame.meshes.some(({ colors }) => colors),
    FLOAT_MAPS: frame.textures.some(({ encoding }) => encoding === 'float'),
    PANORAMA: panorama !== null,
    ENVIRONMENT: panorama !== null || largest(lighting.environment.top) + largest(lighting.environment.bottom) > 0,
    LIGHTS: lighting.lights.length > 0,
    PLACED_LIGHTS: anyLight(({ kind }) => kind !== 'directional'),
    SPOT_LIGHTS: anyLight(({ kind }) => kind === 'spot'),
    PATCH_LIGHTS: anyLight(({ kind }) => kind === 'patch'),
  };
}

const coverageFeatures = memoWeak(
  (coverages: ReturnType<typeof coveragesOf>): Conditions => ({
    MASKS: coverages.some(({ mask }) => mask !== SOLID_MASK),
    CUTS: coverages.some(({ cut }) => cut),
    BLENDS: coverages.some(({ blends }) => blends),
    VEILED: coverages.some(({ veils }) => veils),
  }),
);
