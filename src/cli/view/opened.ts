import { basename } from 'node:path';
import type { Plugin } from 'vite';
import { platform } from '#platform';
import { loadFrom } from '../../load.ts';
import type { FileSource } from '../../platform.ts';
import { MANIFEST_ID, type Manifest, servedAt } from '../../viewer/manifest.ts';

/** Loads a scene, and serves just the files that loading it read. */
export async function servingScene(location: string): Promise<Plugin> {
  const manifest = await manifestOf(location);
  const served = new Map(manifest.readable.map((file, index) => [servedAt(index), file]));
  // A file's name must not be able to close the script element.
  const children = JSON.stringify(manifest).replaceAll('<', '\\u003c');

  return {
    name: 'twinray:opened',
    transformIndexHtml: () => [{ tag: 'script', attrs: { id: MANIFEST_ID, type: 'application/json' }, children }],
    configureServer({ middlewares }) {
      middlewares.use((request, response, next) => {
        const file = served.get(request.url ?? '');
        if (file === undefined) return next();
        const headers = { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' };
        platform.files.read(file).then(
          (bytes) => response.writeHead(200, headers).end(bytes),
          () => response.writeHead(404).end(),
        );
      });
    },
  };
}

async function manifestOf(entry: string): Promise<Manifest> {
  const manifest: Manifest = { name: basename(entry), location: entry, links: [], readable: [] };
  const recording: FileSource = {
    resolve(path, from) {
      const location = platform.files.resolve(path, from);
      manifest.links.push({ path, from, location });
      return location;
    },
    async read(location) {
      const bytes = await platform.files.read(location);
      manifest.readable.push(location);
      return bytes;
    },
  };
  await loadFrom(recording, entry);
  return manifest;
}
