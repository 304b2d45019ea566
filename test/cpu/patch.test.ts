import { expect, test } from 'vitest';
import { applyPatch, patchBetween } from '../../src/cpu/patch.ts';

test('a part that keeps its identity is not sent again, and keeps its identity in the copy', () => {
  const [kept, dropped, added] = ['kept', 'dropped', 'added'].map((name) => ({ name }));
  const old = { meshes: [dropped, kept], lighting: { name: 'unchanged' }, size: [1, 2], gone: 1 };
  const next = { meshes: [kept, added], lighting: old.lighting, size: [2, 2], background: null };
  const patch = structuredClone(patchBetween(old, next));
  expect(JSON.stringify(patch)).not.toMatch(/kept|unchanged/);

  const copy = structuredClone(old);
  const patched = applyPatch(copy, patch);
  expect(patched).toEqual(next);
  expect(patched.meshes[0]).toBe(copy.meshes[1]);
  expect(patched.lighting).toBe(copy.lighting);
});
