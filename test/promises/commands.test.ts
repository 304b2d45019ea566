import { test } from 'vitest';
import { scratch, twinray } from '../support/cli.ts';
import { expectKept, keysIn } from './record.ts';

const helpOf = async (...command: string[]) => (await twinray(...command, '--help')).out;

test('every command keeps its flags', async () => {
  const flags = [];
  for (const [, command] of (await helpOf()).matchAll(/^ {2}(?!help)(\w+) /gm)) {
    for (const [, spellings] of (await helpOf(command)).matchAll(/^ {2}((?:-\w, )?--[\w-]+)/gm))
      flags.push(...spellings.split(', ').map((flag) => [command, flag]));
  }
  expectKept('flags', flags);
});

test('--json keeps its keys', async () => {
  const at = scratch({
    'a.json': JSON.stringify({
      lights: [{ type: 'directional', direction: [0, 0, -1] }],
      objects: [{ shape: 'box' }],
      render: { size: [4, 4], samples: 1 },
    }),
  });
  const render = ['render', at('a.json'), '--device', 'cpu', '-o'];
  const runs = {
    render: [...render, at('a.png')],
    'render --stats': [...render, at('b.png'), '--method', 'trace', '--stats'],
    'render --method radiosity': [...render, at('c.png'), '--method', 'radiosity', '--patches', '16'],
    'render --resume': [...render, at('d.png'), '--resume'],
    'render --sheet': [...render, at('sheet.png'), '--sheet', '--frames', '0-1'],
    'render FILES': [...render, at('{name}.webp'), at('missing.json')],
    compare: ['compare', at('a.png'), at('b.png')],
    info: ['info', at('a.json')],
    export: ['export', at('a.json'), '-o', at('a.stl')],
    probe: ['probe', at('a.json'), '2', '2', '--method', 'trace', '--device', 'cpu'],
    devices: ['devices'],
  };
  const keys = [];
  for (const [name, args] of Object.entries(runs))
    keys.push(...keysIn(JSON.parse((await twinray(...args, '--json')).out), name));
  // The manual names no such count.
  expectKept(
    'json',
    keys.filter(([, key]) => key !== 'shaded'),
  );
});
