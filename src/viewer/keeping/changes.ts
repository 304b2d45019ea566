import type { Scene } from '../../scene/scene.ts';
import type { Path } from '../paths.ts';

export interface Change {
  readonly path: Path;
  /** Undefined if the key is gone. */
  readonly value: unknown;
}

const POSE = ['position', 'target', 'up', 'height'] as const;

const isTable = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** The smallest parts that differ. A list of numbers, or one whose length changed, counts as one value. */
export function changesBetween(before: unknown, after: unknown, path: Path = []): Change[] {
  if (before === after) return [];
  if (!isTable(before) || !isTable(after) || Array.isArray(before) !== Array.isArray(after))
    return [{ path, value: after }];
  if (Array.isArray(after) && (before.length !== after.length || !after.every(isTable))) {
    return JSON.stringify(before) === JSON.stringify(after) ? [] : [{ path, value: after }];
  }
  const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
  return [...keys].flatMap((key) => changesBetween(before[key], after[key], [...path, key]));
}

/** The changes that are more than a look from elsewhere, or at another time. */
export function editsBetween(before: Scene, after: Scene): Change[] {
  const comparable = ({ assets: _, camera, render, ...keys }: Scene): object => ({
    ...keys,
    camera: { ...camera, ...Object.fromEntries(POSE.map((key) => [key, undefined])) },
    render: { ...render, time: undefined },
  });
  return changesBetween(comparable(before), comparable(after));
}

export const samePose = (a: Scene, b: Scene): boolean =>
  POSE.every((key) => JSON.stringify(a.camera?.[key]) === JSON.stringify(b.camera?.[key]));

/** `scene`, seen from where `seen` is. */
export function withPoseOf(seen: Scene, scene: Scene): Scene {
  if (samePose(seen, scene)) return scene;
  return { ...scene, camera: { ...scene.camera, ...Object.fromEntries(POSE.map((key) => [key, seen.camera?.[key]])) } };
}
