import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';

/** Each name, with the one that it belongs to. */
export type Names = Iterable<readonly [owner: string, name: string]>;

/**
 * Fails if a name in the record is gone. A record has a line for each owner: `owner: name name ...`.
 * `npm run promise` adds the new names to it, and never takes one away.
 */
export function expectKept(record: string, found: Names): void {
  const file = new URL(`records/${record}.txt`, import.meta.url);
  const now = [...found];
  if (process.env.npm_lifecycle_event === 'promise')
    writeFileSync(file, spell([...(existsSync(file) ? read(file) : []), ...now]));
  const present = new Set(now.map((pair) => pair.join(': ')));
  const promised = read(file).map((pair) => pair.join(': '));
  expect(promised).not.toEqual([]);
  expect(
    promised.filter((name) => !present.has(name)),
    'promised, but gone',
  ).toEqual([]);
}

function read(file: URL): [string, string][] {
  const lines = readFileSync(file, 'utf8').trim().split(/\r?\n/);
  return lines
    .map((line) => line.split(': '))
    .flatMap(([owner, names]) => names.split(' ').map((name) => [owner, name]));
}

function spell(names: Names): string {
  const owners = new Map<string, Set<string>>();
  for (const [owner, name] of names) owners.set(owner, (owners.get(owner) ?? new Set()).add(name));
  return [...owners].map(([owner, own]) => `${owner}: ${[...own].join(' ')}\n`).join('');
}

/** Every key in some JSON, at any depth. The items of a list share one owner. */
export function* keysIn(value: unknown, owner: string): Names {
  if (Array.isArray(value)) for (const item of value) yield* keysIn(item, `${owner}[]`);
  else if (value?.constructor === Object) {
    for (const [key, inner] of Object.entries(value)) {
      yield [owner, key];
      yield* keysIn(inner, `${owner}.${key}`);
    }
  }
}
