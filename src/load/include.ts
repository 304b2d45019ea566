import { checkCount } from '../formats/limits.ts';
import { flatten } from '../prepare/flatten.ts';
import type { Model, Scene } from '../scene/scene.ts';
import type { Material } from '../scene/schema/materials.ts';
import { walkObjects } from '../scene/validate.ts';

/** A scene's objects and materials as a model. Its named materials keep their names, so that they can be replaced. */
export function sceneAsModel(scene: Scene): Model {
  let count = 0;
  for (const [object] of walkObjects(scene.objects)) {
    count += object.shape === 'model' ? (scene.assets?.models[object.file].parts.length ?? 0) : 1;
  }
  // Scenes that each include the next many times grow by powers.
  checkCount('instances', count, { at: 'objects' });
  const materials = new Map(Object.entries(scene.materials ?? {}));
  const names = new Map<Material, string>();
  function nameOf(material: Material, path: string): string {
    const name = names.get(material) ?? (materials.has(path) ? `${path} ${materials.size}` : path);
    names.set(material, name);
    materials.set(name, material);
    return name;
  }
  const parts = flatten(scene).map(({ name, mesh, matrix, material, materialName, path }) => ({
    name,
    mesh,
    matrix,
    material: materialName ?? nameOf(material, path),
  }));
  return { parts, materials: Object.fromEntries(materials) };
}
