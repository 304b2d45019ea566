import { type GLTF, type JSONDocument, Logger, type Property, type Root, WebIO } from '@gltf-transform/core';
import { InputError, type Place } from '../../errors.ts';
import type { ReadContext } from '../models.ts';
import { checkRanges, readBuffers } from './buffers.ts';
import { readContainer } from './container.ts';
import { chooseExtensions, installExtensions } from './extensions.ts';
import { checkHierarchy } from './hierarchy.ts';
import { checkContent, checkHeader, type GltfJson } from './schema.ts';

/** A checked and decoded file. The root lists its objects in the order of the JSON; its textures are the `images`. */
export interface Gltf {
  readonly root: Root;
  readonly json: GltfJson;
  readonly buffers: readonly Uint8Array[];
  /** Of a node, mesh or primitive. */
  placeOf(property: Property): Place;
}

export async function openGltf(bytes: Uint8Array, context: ReadContext): Promise<Gltf> {
  const { file } = context;
  const container = readContainer(bytes, file);
  const header = checkHeader(container.json, file);
  const extensions = chooseExtensions(header, context);
  const json = checkContent(header, file);
  checkHierarchy(json, file);
  const buffers = await readBuffers(json, container.binary, context);
  checkRanges(json, buffers, file);

  // `readJSON` is given every resource, and fetches nothing.
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  await installExtensions(io, extensions);
  const document = await io.readJSON(selfContained(json, buffers, extensions)).catch((error: unknown) => {
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError(`its data cannot be decoded: ${cause}`, { file, at: 'bufferViews' });
  });
  const root = document.getRoot();
  const paths = pathsOf(root);
  return { root, json, buffers, placeOf: (property) => ({ file, at: paths.get(property) }) };
}

/** Pictures are left blank, to be loaded when a material needs one. A last one serves textures that have none. */
function selfContained(json: GltfJson, buffers: readonly Uint8Array[], extensionsUsed: string[]): JSONDocument {
  const content = {
    ...json,
    asset: { version: '2.0' },
    extensionsUsed,
    animations: [],
    buffers: json.buffers.map((buffer, i) => ({ ...buffer, uri: `${i}.bin` })),
    images: Array.from({ length: json.images.length + 1 }, () => ({ uri: 'blank' })),
    textures: json.textures.map((texture) => ({ ...texture, source: texture.source ?? json.images.length })),
  };
  const resources = { blank: new Uint8Array(), ...Object.fromEntries(buffers.map((bytes, i) => [`${i}.bin`, bytes])) };
  return { json: content as GLTF.IGLTF, resources: resources as JSONDocument['resources'] };
}

function pathsOf(root: Root): Map<Property, string> {
  const paths = new Map<Property, string>(root.listNodes().map((node, i) => [node, `nodes[${i}]`]));
  for (const [i, mesh] of root.listMeshes().entries()) {
    paths.set(mesh, `meshes[${i}]`);
    for (const [k, primitive] of mesh.listPrimitives().entries()) paths.set(primitive, `meshes[${i}].primitives[${k}]`);
  }
  return paths;
}
