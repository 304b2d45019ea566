import { largest } from '../geometry/vec3.ts';
import type { Frame, PreparedLight, PreparedMaterial } from '../prepare/prepared.ts';

/** The conditions of `shaders/common/`: a feature that the frame lacks is not compiled in. */
export function featuresOf({ settings, materials, lighting }: Frame): Record<string, boolean> {
  const anyMaterial = (test: (material: PreparedMaterial) => boolean): boolean => materials.some(test);
  const anyLight = (test: (light: PreparedLight) => boolean): boolean => lighting.lights.some(test);
  return {
    [`SHOW_${settings.show.toUpperCase()}`]: true,
    FLAT: settings.shading === 'flat',
    GOURAUD: settings.shading === 'gouraud',
    UNLIT: anyMaterial(({ model }) => model === 'unlit'),
    PHONG: anyMaterial(({ model }) => model === 'phong'),
    BLINN: anyMaterial(({ model }) => model === 'blinn'),
    EMISSION: anyMaterial(({ emission }) => largest(emission) > 0),
    MIRRORS: anyMaterial(({ mirror }) => largest(mirror) > 0),
    GLASS: anyMaterial(({ transmission }) => transmission > 0),
    MASKS: anyMaterial(({ opacity }) => opacity < 1),
    SINGLE_SIDED: anyMaterial(({ doubleSided }) => !doubleSided),
    LIGHTS: lighting.lights.length > 0,
    PLACED_LIGHTS: anyLight(({ kind }) => kind !== 'directional'),
    SPOT_LIGHTS: anyLight(({ kind }) => kind === 'spot'),
    PATCH_LIGHTS: anyLight(({ kind }) => kind === 'patch'),
  };
}
