import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createServer, type Plugin } from 'vite';
import { InputError } from '../../errors.ts';
import { servingScene } from './opened.ts';

export interface ViewerServer {
  readonly address: string;
  close(): Promise<void>;
}

const DEFAULT_PORT = 5173;
const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const VIEWER_PATHS = ['index.html', 'src', 'shaders', 'scenes', 'node_modules'];
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** A page elsewhere can point its own name at 127.0.0.1; the Host header gives it away. */
const checkingHost: Plugin = {
  name: 'twinray:host',
  configureServer({ middlewares }) {
    middlewares.use((request, response, next) => {
      if (LOOPBACK_HOST.test(request.headers.host ?? '')) next();
      else response.writeHead(403).end('The viewer answers only as localhost or 127.0.0.1.');
    });
  },
};

/** Without a port, takes the first free one from the default up. */
export async function serveViewer(file?: string, port?: number): Promise<ViewerServer> {
  const server = await createServer({
    root: ROOT,
    configFile: false,
    appType: 'mpa',
    logLevel: 'warn',
    plugins: [checkingHost, file !== undefined && (await servingScene(file))],
    // Vite reloads the page if it meets a dependency late, and its scan does not follow workers.
    optimizeDeps: { entries: ['index.html', 'src/{viewer,web,cpu}/**/*worker*.ts'] },
    server: {
      host: '127.0.0.1',
      port: port ?? DEFAULT_PORT,
      strictPort: port !== undefined,
      cors: false,
      fs: { allow: VIEWER_PATHS.map((path) => join(ROOT, path)) },
    },
  });
  try {
    await server.listen();
  } catch (error) {
    await server.close();
    throw new InputError(error instanceof Error ? error.message : String(error), { at: '--port' });
  }
  return { address: server.resolvedUrls?.local[0] ?? '', close: () => server.close() };
}
