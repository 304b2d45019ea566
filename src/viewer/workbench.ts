import type { Vec2 } from '../geometry/vec3.ts';
import type { Assets, Scene } from '../scene/scene.ts';
import type { SceneFile } from '../scene/schema/scene.ts';
import type { Sides } from './compare/sides.ts';
import type { Source } from './opening/source.ts';
import type { Readout } from './readout.ts';
import type { Renderers } from './renderers.ts';
import type { Stage, View } from './stage.ts';
import type { Store } from './store.ts';

export type Tab = 'render' | 'objects' | 'text' | 'probe';

/** A file that is open. */
export interface Opened {
  readonly name: string;
  readonly source: Source;
  /** Before any edit. */
  readonly scene: Scene;
  /** If it is a scene file. */
  readonly text?: string;
  /** The scene with these keys. Files that they name for the first time are read, unless `chosen` has them. */
  complete(keys: SceneFile, chosen?: Assets): Promise<Scene>;
}

/** What the parts of the page share. Each part listens to the stores, and none knows of another. */
export interface Workbench {
  readonly scene: Store<Scene>;
  /** Set after `scene`, when a file opens or changes on disk. */
  readonly opened: Store<Opened | undefined>;
  /** The last valid scene text that was opened or typed. The scene may have been edited since. */
  readonly text: Store<string | undefined>;
  readonly view: Store<View>;
  /** What the Compare view compares. */
  readonly sides: Store<Sides>;
  readonly tab: Store<Tab>;
  /** The last click on the picture, in shares of its width and height. */
  readonly picked: Store<Vec2 | undefined>;
  readonly stage: Stage;
  readonly readout: Readout;
  readonly renderers: Renderers;
  /** What the action throws is shown to the user. */
  addMenuItem(menu: 'export' | 'more', label: string, action: () => unknown): HTMLButtonElement;
}

export const keysOf = ({ assets: _, ...keys }: Scene): SceneFile => keys;

/** Names the files that are saved. */
export const stemOf = ({ name }: Opened): string => name.replace(/\.\w+$/, '');
