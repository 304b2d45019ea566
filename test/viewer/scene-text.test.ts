import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { sharing } from '../../src/viewer/editor/json.ts';
import { textOf } from '../../src/viewer/editor/text.ts';
import { type Path, withValueAt } from '../../src/viewer/paths.ts';

const TEXT = `// A ball.
{
  "render": {"samples": 4, "exposure": 1.50}, // bright
  "lights": [
    // The key.
    { "type": "point" }, // warm
    // The fill.
    { "type": "spot" } // cool
  ]
}
`;
/** With no minus sign on a zero. */
const plain = (text: string) => JSON.parse(JSON.stringify(parse(text)));
const edited = (path: Path, value: unknown) => textOf(withValueAt(parse(TEXT), path, value), TEXT);

test('a changed value is all that changes', () => {
  expect(edited(['render', 'samples'], 16)).toBe(TEXT.replace('4', '16'));
});

test('a new key follows the layout of its neighbours', () => {
  expect(edited(['render', 'method'], 'path')).toBe(TEXT.replace('1.50', '1.50, "method": "path"'));
  expect(edited(['studio'], true)).toBe(TEXT.replace('  ]\n', '  ],\n  "studio": true\n'));
  expect(edited(['lights'], [...parse(TEXT).lights, { type: 'directional' }])).toBe(
    TEXT.replace(' // cool', ', // cool\n    { "type": "directional" }'),
  );
});

test('a member that goes takes only its own comments', () => {
  expect(edited(['render', 'samples'], undefined)).toBe(TEXT.replace('"samples": 4, ', ''));
  expect(edited(['lights'], [{ type: 'spot' }])).toBe(TEXT.replace(/ +\/\/ The key.*warm\n/s, ''));
  expect(edited(['lights'], [{ type: 'point' }])).toBe(TEXT.replace(/, \/\/ warm.*cool/s, ' // warm'));
});

test('without a sound earlier text, it writes the keys afresh, and no assets', () => {
  const scene = { objects: [{ shape: 'mesh' as const, positions: new Float32Array([0, 1, 2]) }], assets: {} };
  const text = '{\n  "objects": [{ "shape": "mesh", "positions": [0, 1, 2] }]\n}\n';
  expect([textOf(scene), textOf(scene, '{ "objects": ')]).toEqual([text, text]);
});

test('any example can be rewritten as any other, and as itself without a change', () => {
  const texts = readdirSync('scenes')
    .filter((name) => name.endsWith('.json'))
    .map((name) => readFileSync(`scenes/${name}`, 'utf8'));
  for (const [i, text] of texts.entries()) {
    expect(textOf(parse(text), text)).toBe(text);
    expect(plain(textOf(parse(text), texts.at(i - 1)))).toEqual(plain(text));
  }
});

test('the text holds the keys, wherever the comments are', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, fc.nat(2), fc.array(tie('value'), { maxLength: 3 }), tie('record')),
    record: fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { noNullPrototype: true }),
  }));
  const gaps = fc.infiniteStream(fc.constantFrom('', ' ', '\n', '\r\n\t', ' // a, b\n', '/* ,\n */'));
  fc.assert(
    fc.property(value, value, gaps, (before, after, gap) => {
      const text = JSON.stringify({ before }).replace(
        /[[\]{},:]/g,
        (mark) => gap.next().value + mark + gap.next().value,
      );
      const errors: [] = [];
      expect(parse(textOf({ before: after } as object, text), errors)).toEqual({ before: after });
      expect(errors).toEqual([]);
    }),
    { numRuns: 500 },
  );
});

test('what typing did not change keeps its identity, even where it moved up the list', () => {
  const old = parse(TEXT);
  const fresh = sharing({ ...parse(TEXT), lights: [{ type: 'spot' }] }, old);
  expect(fresh.render).toBe(old.render);
  expect(fresh.lights[0]).toBe(old.lights[1]);
  expect(sharing(parse(TEXT), old)).toBe(old);
});
