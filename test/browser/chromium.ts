import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { parseTar } from 'nanotar';
import { type Browser, chromium } from 'playwright-core';

const MODULES = fileURLToPath(new URL('../../node_modules', import.meta.url));
const ARCHIVES = join(MODULES, '@sparticuz/chromium/bin');

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--force-color-profile=srgb',
];

/** The canvas stays blank without any one of these. */
const SWIFTSHADER = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

/** Chromium from npm on Linux x64, with no need of system packages; elsewhere, the machine's own Chrome. */
export async function launchChromium(): Promise<Browser> {
  const args = [...QUIET, '--enable-unsafe-webgpu'];
  if (process.platform !== 'linux' || process.arch !== 'x64') return chromium.launch({ channel: 'chrome', args });

  const folder = unpackChromium();
  return chromium.launch({
    executablePath: join(folder, 'chromium'),
    args: [...args, ...SWIFTSHADER],
    env: { ...process.env, LD_LIBRARY_PATH: folder, FONTCONFIG_PATH: folder },
  });
}

/** The package unpacks its libraries only on AWS Lambda, and not safely for two processes at once. */
function unpackChromium(): string {
  const cache = join(MODULES, '.cache');
  const folder = join(cache, `chromium-${statSync(join(ARCHIVES, 'chromium.br')).size}`);
  if (existsSync(folder)) return folder;

  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  const inflate = (name: string) => new Uint8Array(brotliDecompressSync(readFileSync(join(ARCHIVES, name))));
  const parts = ['al2023', 'fonts', 'swiftshader'].flatMap((name) => parseTar(inflate(`${name}.tar.br`)));
  for (const { name, data } of [...parts, { name: 'chromium', data: inflate('chromium.br') }]) {
    if (data?.length) writeFileSync(join(draft, basename(name)), data, { mode: 0o755 });
  }
  const fonts = '<dir prefix="relative">.</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(join(draft, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  try {
    renameSync(draft, folder);
  } catch {
    // Another test file finished first.
    rmSync(draft, { recursive: true });
  }
  return folder;
}
