import { serveViewer } from './view/server.ts';

/** Serves the viewer on loopback until the process ends. */
export async function view(file: string | undefined, options: { port?: number }): Promise<void> {
  const { address } = await serveViewer(file, options.port);
  console.log(`The viewer is at ${address}`);
  console.error('Press Ctrl+C to stop.');
}
