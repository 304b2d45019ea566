// Runs before every npm script, so each works first in a fresh clone.
// Plain JavaScript, because nothing that reads TypeScript is installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

/** @param {string} path @returns {Record<string, { version: string, optional?: boolean }>} */
function packagesIn(path) {
  const file = new URL(path, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

const installed = packagesIn('node_modules/.package-lock.json');
// Other optional packages are built for some systems only.
const everywhere = ['node_modules/bullmq', 'node_modules/ioredis'];
const stale = Object.entries(packagesIn('package-lock.json')).some(
  ([path, { version, optional }]) =>
    path && (!optional || everywhere.includes(path)) && installed[path]?.version !== version,
);

if (stale) {
  console.error('Installing dependencies...');
  // Standard output stays clean for `--json`.
  const { status } = spawnSync('npm ci --include=dev --include=optional --no-audit --no-fund --loglevel=error', {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exit(status ?? 1);
}
