import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { parseTar } from 'nanotar';
import { DeviceError } from '../errors.ts';

const RTLD_NOW = 0x2;
const RTLD_NODELETE = 0x1000;

/** Makes SwiftShader, from `@sparticuz/chromium`, this process's Vulkan driver. False if it is not to be had. */
export function enableSwiftShader(): boolean {
  const archive = findArchive();
  if (!archive) return false;
  const folder = cached(archive);
  process.env.VK_ICD_FILENAMES = join(folder, 'vk_swiftshader_icd.json');
  try {
    // Dawn asks for the Vulkan loader by name, and LD_LIBRARY_PATH is read only when a process starts.
    // A library that is already loaded answers to its name, wherever it lies.
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), RTLD_NOW | RTLD_NODELETE);
  } catch {
    // Node complains that it is no addon, but RTLD_NODELETE keeps it loaded.
  }
  return true;
}

function findArchive(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const folders = createRequire(import.meta.url).resolve.paths('@sparticuz/chromium') ?? [];
  return folders.map((folder) => join(folder, '@sparticuz/chromium/bin/swiftshader.tar.br')).find(existsSync);
}

function cached(archive: string): string {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const folder = join(cache, 'twinray', `swiftshader-${statSync(archive).size}`);
  try {
    if (!existsSync(folder)) unpack(archive, folder);
    return folder;
  } catch (error) {
    const advice = 'Set XDG_CACHE_HOME to a folder that can be written.';
    throw new DeviceError(`SwiftShader cannot be unpacked: ${(error as Error).message}. ${advice}`);
  }
}

function unpack(archive: string, folder: string): void {
  // The folder appears whole or not at all, since several processes may start at once.
  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  for (const { name, data } of parseTar(new Uint8Array(brotliDecompressSync(readFileSync(archive))))) {
    if (data) writeFileSync(join(draft, basename(name)), data, { mode: 0o755 });
  }
  try {
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
}
