import { existsSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { InputError } from '../errors.ts';
import { isSoftware } from '../platform.ts';

export const adapterAdvice =
  'Install a driver for your GPU and `npm install webgpu`; or, for a software adapter on Linux x64, ' +
  '`npm install webgpu @sparticuz/chromium@147`.';

/** Where to look, in order. The variable TWINRAY_ADAPTER picks one. */
export const DRIVERS = ['system', 'swiftshader', 'llvmpipe'] as const;
export type Driver = (typeof DRIVERS)[number];

/** Read before SwiftShader sets the same variable. */
const vulkanWasChosen = Boolean(process.env.VK_DRIVER_FILES ?? process.env.VK_ICD_FILENAMES);

/** Kept for good: the process can crash if Dawn's instance is collected. */
const instances = new Map<Driver, Promise<GPU | null>>();

export async function findAdapter(allowSoftware: boolean): Promise<GPUAdapter | null> {
  for (const driver of driversToTry(allowSoftware)) {
    const adapter = await adapterFrom(driver);
    if (adapter && (allowSoftware || !isSoftware(adapter.info))) return adapter;
  }
  return null;
}

export async function adapterFrom(driver: Driver): Promise<GPUAdapter | null> {
  if (!instances.has(driver)) instances.set(driver, startDawn(driver));
  const gpu = await instances.get(driver);
  const options = { featureLevel: 'compatibility', powerPreference: 'high-performance' } as const;
  return (await gpu?.requestAdapter(options)) ?? null;
}

function driversToTry(allowSoftware: boolean): readonly Driver[] {
  const chosen = process.env.TWINRAY_ADAPTER;
  if (!chosen) return allowSoftware ? DRIVERS : ['system'];
  const driver = DRIVERS.find((name) => name === chosen);
  if (!driver) throw new InputError(`must be one of ${DRIVERS.join(', ')}`, { at: 'TWINRAY_ADAPTER' });
  return [driver];
}

/** Dawn complains on standard error about a driver that is absent, so each one's manifest is looked for first. */
function isInstalled(driver: Driver): boolean {
  const lists = (folder: string): boolean =>
    ['/etc', '/usr/share', '/usr/local/share', ...(process.env.XDG_DATA_DIRS?.split(':') ?? [])].some(
      (root) => existsSync(`${root}/${folder}`) && readdirSync(`${root}/${folder}`).length > 0,
    );
  if (driver === 'llvmpipe') return lists('glvnd/egl_vendor.d');
  return driver === 'swiftshader' || vulkanWasChosen || lists('vulkan/icd.d');
}

async function startDawn(driver: Driver): Promise<GPU | null> {
  if (process.platform === 'linux' && !isInstalled(driver)) return null;
  const dawn = await import('webgpu').catch(() => null);
  if (!dawn) return null;
  Object.assign(globalThis, dawn.globals);
  if (process.platform !== 'linux') return driver === 'system' ? dawn.create([]) : null;

  // Mesa warns on standard error without this.
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  if (driver === 'llvmpipe') {
    process.env.EGL_PLATFORM = 'surfaceless';
    process.env.LIBGL_ALWAYS_SOFTWARE = '1';
    return dawn.create(['backend=opengles']);
  }
  if (driver === 'swiftshader' && !(await import('./swiftshader.ts')).enableSwiftShader()) return null;
  return dawn.create(['backend=vulkan']);
}
