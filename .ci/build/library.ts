// Compiles the library and the command line into dist/lib, one file for each source file,
// and writes the scene's JSON Schema beside it.

import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../../src/node/root.ts';
import { loadShaders } from '../../src/node/shaders.ts';
import { sceneJsonSchema } from './scene-schema.ts';

const LIB = join(ROOT, 'dist/lib');
const write = (path: string, text: string): void => writeFileSync(join(LIB, path), text);

function replaceIn(path: string, old: string, fresh: string): void {
  const text = readFileSync(join(LIB, path), 'utf8');
  if (!text.includes(old)) throw new Error(`${path} no longer names ${old}`);
  write(path, text.replace(old, fresh));
}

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
replaceIn('web/workers.js', './worker.ts', './worker.js');

// Inside a dependency, Vite's dev server follows only relative addresses. So these packages' versions are pinned.
const binaries = {
  'geometry/booleans.js': 'manifold-3d/manifold.wasm',
  'formats/gltf/draco.js': 'draco3dgltf/draco_decoder_gltf.wasm',
};
for (const [script, binary] of Object.entries(binaries)) {
  copyFileSync(join(ROOT, 'node_modules', binary), join(LIB, script, '..', basename(binary)));
  replaceIn(script, binary, `./${basename(binary)}`);
}

write('../scene.schema.json', JSON.stringify(sceneJsonSchema()));
