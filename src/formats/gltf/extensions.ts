import type { PlatformIO } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  EXTTextureWebP,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsIOR,
  KHRMaterialsTransmission,
  KHRMaterialsUnlit,
  KHRMaterialsVolume,
  KHRMeshQuantization,
  KHRTextureTransform,
} from '@gltf-transform/extensions';
import { InputError } from '../../errors.ts';
import type { ReadContext } from '../models.ts';
import type { GltfHeader } from './schema.ts';

const SUPPORTED = [
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  EXTTextureWebP,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsIOR,
  KHRMaterialsTransmission,
  KHRMaterialsUnlit,
  KHRMaterialsVolume,
  KHRMeshQuantization,
  KHRTextureTransform,
];

const isSupported = (name: string): boolean => SUPPORTED.some(({ EXTENSION_NAME }) => EXTENSION_NAME === name);

/** The extensions to read. Refuses a file that cannot do without another. */
export function chooseExtensions({ extensionsUsed, extensionsRequired }: GltfHeader, context: ReadContext): string[] {
  const { file } = context;
  const missing = extensionsRequired.filter((name) => !isSupported(name));
  if (missing.length > 0) {
    const cause = `needs ${missing.join(' and ')}, which cannot be read; export the model without it`;
    throw new InputError(cause, { file, at: 'extensionsRequired' });
  }
  const named = [...new Set([...extensionsUsed, ...extensionsRequired])];
  for (const name of named) {
    if (!isSupported(name))
      context.warn(`${file}: the extension ${name} is not supported; the model is drawn without it`);
  }
  return named.filter(isSupported);
}

/** Loads only the decoders that the named extensions need. */
export async function installExtensions(io: PlatformIO, names: readonly string[]): Promise<void> {
  io.registerExtensions(SUPPORTED);
  if (names.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
    const { dracoDecoder } = await import('./draco.ts');
    io.registerDependencies({ 'draco3d.decoder': await dracoDecoder() });
  }
  if (names.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
}
