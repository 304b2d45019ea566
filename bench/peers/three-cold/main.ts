// Serves the page beside this script on loopback, opens it, and writes the picture that it draws.

import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { launchChromium } from '../../../test/browser/chromium.ts';

const [, script, output] = process.argv;

const server = createServer(async ({ url = '' }, response) => {
  const bytes = await readFile(join(dirname(script), basename(url))).catch(() => null);
  response.writeHead(bytes ? 200 : 404, { 'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html' });
  response.end(bytes);
}).listen(0, '127.0.0.1');
await once(server, 'listening');

const page = await (await launchChromium()).newPage();
await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`);
const address: string = await page.evaluate('picture');
await writeFile(output, Buffer.from(address.split(',')[1], 'base64'));
// Playwright ends the browser with the process, which is quicker than closing it.
process.exit();
