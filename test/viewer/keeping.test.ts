import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { quoted } from '../../src/viewer/keeping/command.ts';
import { History } from '../../src/viewer/keeping/history.ts';
import { readLink, writeLink } from '../../src/viewer/keeping/link.ts';
import { Store } from '../../src/viewer/store.ts';

describe('undo', () => {
  function start() {
    const scene = new Store({ ambient: 0, camera: { position: [0, 0, 1] } });
    let time = 0;
    const history = new History(scene, () => time);
    const edit = (keys, wait = 1000) => {
      time += wait;
      scene.set({ ...scene.value, ...keys });
    };
    return { scene, history, edit };
  }

  test('a drag is one step, and another key starts the next', () => {
    const { scene, history, edit } = start();
    for (const ambient of [1, 2, 3]) edit({ ambient }, 20);
    edit({ studio: true }, 20);
    history.undo();
    expect([scene.value.ambient, scene.value.studio]).toEqual([3, undefined]);
    history.undo();
    expect(scene.value.ambient).toBe(0);
    history.redo();
    expect(scene.value.ambient).toBe(3);
    edit({ ambient: 9 });
    expect(history.depths.value).toEqual({ done: 2, undone: 0 });
  });

  test('an orbit is no step, and outlasts one', () => {
    const { scene, history, edit } = start();
    edit({ ambient: 1 });
    edit({ camera: { position: [5, 0, 0] } });
    history.undo();
    expect(scene.value).toEqual({ ambient: 0, camera: { position: [5, 0, 0] } });
  });
});

describe('a link', () => {
  const link = {
    kind: 'files',
    path: 'naïve ✓.json',
    view: 'cpu',
    keys: { ambient: 0.25, objects: [{ shape: 'box' }] },
  };

  test('comes back whole', async () => {
    expect(await readLink(await writeLink(link))).toEqual(link);
  });

  test('that is cut, foreign or invalid says so', async () => {
    await expect(readLink((await writeLink(link)).slice(0, 40))).rejects.toThrow('the link: is damaged or cut short');
    await expect(readLink('#v9=abc')).rejects.toThrow('this version');
    await expect(readLink(await writeLink({ ...link, keys: { ambiant: 1 } }))).rejects.toThrow(
      'did you mean "ambient"',
    );
  });
});

test.runIf(process.platform !== 'win32')("a command's words stay words in a shell", () => {
  const word = `it's "$HOME" \`id\` *;\n!`;
  expect(execFileSync('sh', ['-c', `printf %s ${quoted(word)}`], { encoding: 'utf8' })).toBe(word);
});
