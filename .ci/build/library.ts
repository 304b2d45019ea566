// Compiles the library and the command line into dist/lib, one file for each source file,
// and writes the scene's JSON Schema beside it.

import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/node/root.ts';
import { loadShaders } from '../../src/node/shaders.ts';
import { sceneJsonSchema } from './scene-schema.ts';

const LIB = join(ROOT, 'dist/lib');
const write = (path: string, text: string): void => writeFileSync(join(LIB, path), text);

rmSync(LIB, { recursive: true, force: true });
const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--project', join(ROOT, 'tsconfig.lib.json')], { stdio: 'inherit' });
chmodSync(join(LIB, 'cli/main.js'), 0o755);

// `#platform` is looked up in the nearest package.json, so the sources and the compiled files each find their own.
const imports = { '#platform': { node: './node/platform.js', default: './web/platform.js' } };
write('package.json', `${JSON.stringify({ type: 'module', imports }, null, 2)}\n`);

// A user's bundler may not know Vite's glob import, and tsc does not rewrite the address of a worker.
const shaders = JSON.stringify(await loadShaders(), null, 2);
write('web/shaders.js', `export async function loadShaders() {\n  return ${shaders};\n}\n`);
write('web/workers.js', readFileSync(join(LIB, 'web/workers.js'), 'utf8').replace('./worker.ts', './worker.js'));

write('../scene.schema.json', JSON.stringify(sceneJsonSchema()));
