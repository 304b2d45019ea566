import type { Assets, Scene } from '../../scene/scene.ts';
import { stillFrameOf } from '../camera.ts';
import { type Path, valueAt, withValueAt } from '../paths.ts';
import type { Store } from '../store.ts';

/** A value that a control reads and writes, but that lives in the scene. Writing a bad one throws. */
export interface Cell<Value = unknown> {
  value: Value;
}

export function cell<Value>(get: () => Value, set: (value: Value) => void): Cell<Value> {
  return Object.defineProperty({} as Cell<Value>, 'value', { get, set });
}

/** A part of another cell's value. The fallback stands for it while it is absent. */
export function cellAt<Value = unknown>(whole: Cell, path: Path, fallback?: () => unknown): Cell<Value> {
  return cell(
    () => (valueAt(whole.value, path) ?? fallback?.()) as Value,
    (value) => {
      whole.value = withValueAt(whole.value, path, value);
    },
  );
}

let offered: Assets | undefined;

/** The scene as a cell. Only what can be drawn gets in, so undo, links and saved files never hold a fault. */
export function sceneCell(store: Store<Scene>): Cell<Scene> {
  return cell(
    () => store.value,
    (edited) => {
      const scene = offered ? { ...edited, assets: joinedAssets(edited.assets, offered) } : edited;
      // What this builds is cached by identity, so the renderer does not build it again.
      stillFrameOf(scene);
      store.set(scene);
    },
  );
}

/** Makes an edit that names new files. They enter the scene with it, in one step. */
export function withAssets(assets: Assets | undefined, edit: () => void): void {
  offered = assets;
  try {
    edit();
  } finally {
    offered = undefined;
  }
}

function joinedAssets(old: Assets | undefined, added: Assets): Assets {
  const read = Object.entries(added.pictures ?? {}).filter(([name, picture]) => picture || !old?.pictures?.[name]);
  return {
    models: { ...added.models, ...old?.models },
    pictures: { ...old?.pictures, ...Object.fromEntries(read) },
    warnings: added.warnings,
  };
}
