import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { lookup } from 'mrmime';
import { platform } from '#platform';
import { InputError } from '../../errors.ts';
import { CHANGES_ROUTE, MANIFEST_ROUTE, SERVED_META, servedAt } from '../../viewer/opening/manifest.ts';
import { OpenedScene } from './opened.ts';
import { siteFiles } from './site.ts';

export interface ViewerServer {
  readonly address: string;
  close(): Promise<void>;
}

const DEFAULT_PORT = 5173;
/** A page elsewhere can point its own name at 127.0.0.1; the Host header gives it away. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
const HEADERS = {
  'Cache-Control': 'no-store',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** Serves the viewer, and the files that a scene names. Without a port, takes the first free one from the default up. */
export async function serveViewer(file?: string, port?: number): Promise<ViewerServer> {
  const pages = new Set<ServerResponse>();
  const tellPages = (): void => {
    for (const page of pages) page.write('data: changed\n\n');
  };
  const opened = file === undefined ? undefined : new OpenedScene(file, tellPages);

  async function contentAt(route: string): Promise<[type: string, body: string | Uint8Array] | undefined> {
    if (opened && route === MANIFEST_ROUTE) return ['application/json', JSON.stringify(opened.manifest)];
    const named = opened?.manifest.readable.find((_, index) => servedAt(index) === route);
    if (named !== undefined) return ['application/octet-stream', await platform.files.read(named)];
    const path = site.get(route === '/' ? '/index.html' : route);
    if (path?.endsWith('index.html'))
      return ['text/html; charset=utf-8', withFileName(await readFile(path, 'utf8'), file)];
    return path === undefined ? undefined : [lookup(path) ?? 'application/octet-stream', await readFile(path)];
  }

  async function answer({ headers, url = '' }: IncomingMessage, response: ServerResponse): Promise<unknown> {
    if (!LOOPBACK_HOST.test(headers.host ?? ''))
      return response.writeHead(403).end('The viewer answers only as localhost or 127.0.0.1.');
    if (opened && url === CHANGES_ROUTE) {
      response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' }).flushHeaders();
      return pages.add(response.on('close', () => pages.delete(response)));
    }
    const content = await contentAt(url.split('?')[0]).catch(() => undefined);
    if (!content) return response.writeHead(404).end();
    return response.writeHead(200, { ...HEADERS, 'Content-Type': content[0] }).end(content[1]);
  }

  const server = createServer(answer);
  let site: Map<string, string>;
  try {
    await opened?.survey();
    site = await siteFiles();
    await listen(server, port);
  } catch (error) {
    opened?.close();
    throw error;
  }
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      opened?.close();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function listen(server: Server, wanted?: number): Promise<void> {
  for (let port = wanted ?? DEFAULT_PORT; ; port++) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'EADDRINUSE') throw new InputError(message, { at: '--port' });
      if (wanted !== undefined) throw new InputError(`port ${port} is in use`, { at: '--port' });
    }
  }
}

function withFileName(page: string, file?: string): string {
  if (file === undefined) return page;
  const escaped = file.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return page.replace('</head>', () => `<meta name="${SERVED_META}" content="${escaped}"></head>`);
}
