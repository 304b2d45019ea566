import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withReference } from '../docs/tools/reference.ts';

test('the scene reference matches the schema (npm run docs rewrites it)', () => {
  const page = readFileSync('docs/scene-file.md', 'utf8').replaceAll('\r\n', '\n');
  expect(page).toBe(withReference(page));
});
