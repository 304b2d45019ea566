import type { Scene } from '../../scene/scene.ts';
import type { Light } from '../../scene/schema/lights.ts';
import type { SceneObject } from '../../scene/schema/objects.ts';
import { labelOf } from '../dom.ts';
import { type Path, valueAt } from '../paths.ts';
import type { Store } from '../store.ts';

/** An object or a light. */
export interface Selection {
  readonly path: Path;
  /** Which of the object's materials is being edited. */
  readonly slot?: number;
}

export interface Entry {
  readonly path: Path;
  readonly label: string;
}

/** A longer list would stall the page. What is left out can still be clicked in the picture. */
const MOST_LISTED = 1000;
const MOST_ROWS = 7;

export const childrenOf = (object: SceneObject): readonly SceneObject[] =>
  ('children' in object && object.children) || [];

export const nameOf = (object: SceneObject): string =>
  object.name ?? (object.shape === 'model' ? object.file : labelOf(object.shape));

export const lightName = ({ name, type }: Light, index: number): string =>
  name ? `${name} (${type} light)` : `${labelOf(type)} light ${index + 1}`;

/** Every object with its path, parents first. */
export function* objectsIn(
  objects: readonly SceneObject[] = [],
  at: Path = ['objects'],
): Generator<[SceneObject, Path]> {
  for (const [index, object] of objects.entries()) {
    yield [object, [...at, index]];
    yield* objectsIn(childrenOf(object), [...at, index, 'children']);
  }
}

/** The csg that an object is part of, or else the object. The faces of a csg do not tell which child made them. */
export function outermostSolid(scene: Scene, path: Path): Path {
  const end = path.findIndex((_, i) => valueAt(scene, [...path.slice(0, i), 'shape']) === 'csg');
  return end < 0 ? path : path.slice(0, end);
}

function entriesOf({ objects, lights = [] }: Scene): Entry[] {
  const entries: Entry[] = [];
  for (const [object, path] of objectsIn(objects)) {
    if (entries.push({ path, label: '\u2003'.repeat(path.length / 2 - 1) + nameOf(object) }) === MOST_LISTED) break;
  }
  return [...entries, ...lights.map((light, i) => ({ path: ['lights', i], label: lightName(light, i) }))];
}

/** The list of a scene's objects and lights. */
export class Outline {
  readonly element = Object.assign(document.createElement('select'), {
    id: 'outline',
    ariaLabel: 'Objects and lights',
  });
  private entries: Entry[] = [];
  private listed?: Scene;

  constructor(private readonly selection: Store<Selection | undefined>) {
    this.element.addEventListener('change', () => {
      const entry = this.entries[this.element.selectedIndex];
      selection.set(entry && { path: entry.path });
    });
  }

  refresh(scene: Scene): void {
    if (!this.listed || scene.objects !== this.listed.objects || scene.lights !== this.listed.lights) {
      const entries = entriesOf(scene);
      if (JSON.stringify(entries) !== JSON.stringify(this.entries))
        this.element.replaceChildren(...entries.map(({ label }) => new Option(label)));
      this.element.size = Math.min(Math.max(entries.length, 2), MOST_ROWS);
      this.entries = entries;
      this.listed = scene;
    }
    const selected = this.selection.value?.path.join();
    const index = this.entries.findIndex(({ path }) => path.join() === selected);
    if (index !== this.element.selectedIndex) this.element.selectedIndex = index;
  }
}
