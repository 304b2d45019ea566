import { add, largest, scale, ZERO } from '../geometry/vec3.ts';
import { toLinear } from '../scene/color.ts';
import { type Material, materialSchema } from '../scene/schema/materials.ts';
import { parseWith } from '../scene/validate.ts';
import { memoWeak } from './memo.ts';
import type { PreparedMaterial } from './prepared.ts';

export const prepareMaterial = memoWeak((material: Material, at: string): PreparedMaterial => {
  const full = parseWith(materialSchema, material, at);
  const glossy = full.model === 'phong' || full.model === 'blinn';
  const color = toLinear(full.color);
  const specular = glossy ? toLinear(full.specular) : ZERO;
  // A surface reflects no more light than it receives.
  const share = glossy ? 1 / Math.max(largest(add(color, specular)), 1) : 1;
  return {
    ...full,
    color: scale(color, share),
    specular: scale(specular, share),
    emission: toLinear(full.emission),
    mirror: toLinear(full.mirror),
  };
});
