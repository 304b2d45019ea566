import { expect, test } from 'vitest';
import { expandWildcards } from '../../src/cli/wildcards.ts';
import { files } from '../../src/node/files.ts';
import { scratch } from '../support/cli.ts';

const slashed = (path: string) => path.replaceAll('\\', '/');

test('wildcards that the shell left are expanded, and brackets are letters', async () => {
  const at = scratch({ 'b.obj': '', 'a.obj': '', 'a.mtl': '', '[a] (1).stl': '' });
  const found = await expandWildcards([at('*.obj'), at('[a] (?).stl'), at('*.ply'), at('a.mtl')]);
  expect(found.map(slashed)).toEqual(['a.obj', 'b.obj', '[a] (1).stl', '*.ply', 'a.mtl'].map(at).map(slashed));
});

test("a file address with a drive letter is the drive's path", () => {
  expect(files.resolve('file:///C:/Maps/wood.png', 'a.mtl')).toBe(files.resolve('C:\\Maps\\wood.png', 'a.mtl'));
});
