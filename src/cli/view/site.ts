import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { FROM_SOURCES, ROOT } from '../../node/root.ts';

const SOURCES = ['src', 'shaders', 'scenes'];
const CACHE = join(ROOT, 'node_modules/.cache/twinray-site');

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => statSync(join(folder, path)).isFile());

/** Every file of the built viewer, by its route. Nothing else on the disk has one. */
export async function siteFiles(): Promise<Map<string, string>> {
  const folder = FROM_SOURCES ? await builtFromSources() : join(ROOT, 'dist/viewer');
  return new Map(filesIn(folder).map((path) => [`/${path.replaceAll('\\', '/')}`, join(folder, path)]));
}

/** In a checkout, the site is built again whenever a source has changed. */
async function builtFromSources(): Promise<string> {
  const sources = SOURCES.flatMap((folder) => filesIn(join(ROOT, folder)).map((path) => join(folder, path)));
  const times = ['index.html', 'package-lock.json', ...sources].map((path) => statSync(join(ROOT, path)).mtimeMs);
  const folder = join(CACHE, `${times.length}-${Math.round(Math.max(...times))}`);
  if (existsSync(folder)) return folder;

  mkdirSync(CACHE, { recursive: true });
  const outDir = mkdtempSync(`${folder}-`);
  const { build } = await import('vite');
  await build({ root: ROOT, logLevel: 'error', build: { outDir } });
  // Another process may have finished the same build first.
  if (existsSync(folder)) rmSync(outDir, { recursive: true });
  else renameSync(outDir, folder);
  return folder;
}
