import { load } from '../../src/load.ts';

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};
const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

/** Writes glTF by hand, so that a test can also write it wrong. It starts with one node that shows mesh 0. */
export class GltfFile {
  json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [],
    accessors: [],
    bufferViews: [],
  };
  binary = Buffer.alloc(0);

  view(data: ArrayBufferView) {
    const { byteLength } = data;
    this.json.bufferViews.push({ buffer: 0, byteOffset: this.binary.length, byteLength });
    this.binary = Buffer.concat([
      this.binary,
      new Uint8Array(data.buffer, data.byteOffset, byteLength),
      Buffer.alloc(-byteLength & 3),
    ]);
    return this.json.bufferViews.length - 1;
  }

  accessor(type: keyof typeof WIDTHS, values, more = {}) {
    const data = Array.isArray(values) ? new Float32Array(values) : values;
    const componentType = COMPONENT_TYPES[data.constructor.name];
    return (
      this.json.accessors.push({
        bufferView: this.view(data),
        componentType,
        type,
        count: data.length / WIDTHS[type],
        ...more,
      }) - 1
    );
  }

  mesh(attributes = {}, primitive = {}, positions = TRIANGLE) {
    const POSITION = this.accessor('VEC3', positions);
    this.json.meshes.push({ primitives: [{ attributes: { POSITION, ...attributes }, ...primitive }] });
    return this;
  }

  with(keys: object) {
    Object.assign(this.json, keys);
    return this;
  }

  text(uri = `data:application/octet-stream;base64,${this.binary.toString('base64')}`) {
    return JSON.stringify({ ...this.json, buffers: [{ uri, byteLength: this.binary.length }] }, null, 1);
  }

  glb(buffers = [{ byteLength: this.binary.length }]) {
    const text = Buffer.from(JSON.stringify({ ...this.json, buffers }));
    const json = Buffer.concat([text, Buffer.alloc(-text.length & 3, ' ')]);
    const word = (value: number) => new Uint8Array(Uint32Array.of(value).buffer);
    const chunks = Buffer.concat([
      word(json.length),
      Buffer.from('JSON'),
      json,
      word(this.binary.length),
      Buffer.from('BIN\0'),
      this.binary,
    ]);
    return new Uint8Array(Buffer.concat([Buffer.from('glTF'), word(2), word(12 + chunks.length), chunks]));
  }

  scene(beside = {}) {
    return load({ 'a.glb': this.glb(), ...beside });
  }

  async model(beside = {}) {
    return (await this.scene(beside)).assets.models['a.glb'];
  }
}

/** A tetrahedron with corners at the origin and at 1, 2 and 3 along the axes, in a GLB that requires a decoder. */
export async function compressedGlb(codec: 'draco' | 'meshopt') {
  const { Document, WebIO } = await import('@gltf-transform/core');
  const { EXTMeshoptCompression, KHRDracoMeshCompression } = await import('@gltf-transform/extensions');
  const { MeshoptEncoder } = await import('meshoptimizer/encoder');
  const { default: draco } = await import('draco3dgltf');
  await MeshoptEncoder.ready;
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor('', buffer).setType(type).setArray(array);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.of(0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3)))
    .setIndices(accessor('SCALAR', Uint16Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3)));
  document.createScene().addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  const extension = codec === 'draco' ? KHRDracoMeshCompression : EXTMeshoptCompression;
  document.createExtension(extension).setRequired(true);
  return new WebIO()
    .registerExtensions([extension])
    .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder })
    .writeBinary(document);
}
