import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js';

/** A new one for each file, since a decoder never gives memory back. */
export function dracoDecoder(): Promise<unknown> {
  // A bundler makes this the address of its own copy. Without one, the decoder finds the file beside its script.
  const bundled = new URL('draco3dgltf/draco_decoder_gltf.wasm', import.meta.url);
  return createDecoder(bundled.protocol === 'file:' ? {} : { locateFile: () => bundled.href });
}
