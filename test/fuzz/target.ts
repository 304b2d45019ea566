import { describeScene } from '../../src/info.ts';
import { Preparer } from '../../src/prepare/prepare.ts';
import type { Scene } from '../../src/scene/scene.ts';
import type { Dice } from '../support/dice.ts';
import { mutateBytes, mutateJson, mutateText } from './mutate.ts';

/** Makes an input. With no dice, it makes the valid one that it starts from. */
export type Seed = (dice?: Dice) => Uint8Array | Promise<Uint8Array>;

export interface Target {
  seeds(): Seed[] | Promise<Seed[]>;
  /** Files come from memory, so no damaged path leads to the disk or the network. */
  read(input: Uint8Array): unknown;
}

export const binary = (bytes: Uint8Array) => (dice?: Dice) => (dice ? mutateBytes(bytes, dice) : bytes);

export const text = (written: string) => (dice?: Dice) =>
  dice?.chance(0.85) ? Buffer.from(mutateText(written, dice)) : binary(Buffer.from(written))(dice);

export const json = (value: object) => (dice?: Dice) =>
  dice?.chance(0.9) ? Buffer.from(JSON.stringify(mutateJson(value, dice))) : text(JSON.stringify(value))(dice);

export const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString();

/** What a reader lets through must not break the next steps, nor give a device what is no number. */
export function useScene(scene: Scene, settings = { time: 0.4 }) {
  describeScene(scene);
  const { camera, lighting, sections, materials, instances, meshes } = new Preparer().prepare(scene, settings);
  const positions = meshes.map((mesh) => mesh.positions);
  const path = pathToNaN({ camera, lighting, sections, materials, instances, positions });
  if (path) throw new Error(`the frame's ${path.join('.')} is not a number`);
}

function pathToNaN(value: unknown): string[] | undefined {
  if (ArrayBuffer.isView(value)) return (value as Float32Array).includes(Number.NaN) ? [] : undefined;
  if (!(value instanceof Object)) return Number.isNaN(value) ? [] : undefined;
  for (const [key, item] of Object.entries(value)) {
    const path = pathToNaN(item);
    if (path) return [key, ...path];
  }
}
