import type { Matrix } from '../geometry/matrix.ts';
import type { Mesh } from '../geometry/mesh.ts';
import type { Picture } from '../image/picture.ts';
import type { Rig } from './rig.ts';
import type { Camera } from './schema/camera.ts';
import type { Light } from './schema/lights.ts';
import type { Material } from './schema/materials.ts';
import type { SceneFile } from './schema/scene.ts';

/** Immutable plain data: a scene file's keys, and the files that they name. */
export interface Scene extends SceneFile {
  readonly assets?: Assets;
}

/** What `load` read for a scene. */
export interface Assets {
  /** By the `file` of the objects that use them. */
  readonly models: Readonly<Record<string, Model>>;
  /** By the `texture` that names them. Null stands for a file that could not be read. */
  readonly pictures?: Readonly<Record<string, Picture | null>>;
  readonly warnings: readonly string[];
}

/** A model file's content, in its own units and axes. */
export interface Model {
  readonly parts: readonly ModelPart[];
  readonly materials: Readonly<Record<string, Material>>;
  /** Its clips, if it has any. The parts are at the rest pose. */
  readonly rig?: Rig;
  /** Its punctual lights, in our units. */
  readonly lights?: readonly Light[];
  readonly cameras?: readonly (Camera & { readonly name?: string })[];
  /** How the file itself asks to be shown, where its format says so. */
  readonly stage?: Stage;
}

/** A scene without its content. */
export type Stage = Omit<SceneFile, 'objects' | 'materials'>;

/** Parts that share one mesh object are instances of it. */
export interface ModelPart {
  readonly name?: string;
  readonly mesh: Mesh;
  /** A key of the model's `materials`. */
  readonly material: string;
  readonly matrix?: Matrix;
}
