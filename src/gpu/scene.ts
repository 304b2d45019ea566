import type { Band } from '../backend.ts';
import { DeviceError } from '../errors.ts';
import { maskOf } from '../prepare/masks.ts';
import { type Frame, LIGHT_KINDS, type PixelMap, type PreparedMesh } from '../prepare/prepared.ts';
import { MATERIAL_MODELS } from '../scene/schema/materials.ts';
import type { Gpu } from './gpu.ts';

export const NONE = 0xffffffff;

/** Where a mesh lies in the shared buffers. */
type MeshPlace = { firstVertex: number; firstIndex: number; firstUv: number };

/** Keeps the buffers of `shaders/common/` in step with the frame, and uploads only the parts that changed. */
export class SceneBuffers {
  private uploaded: Frame | undefined;
  private places: MeshPlace[] = [];

  constructor(private readonly gpu: Gpu) {}

  update(frame: Frame): void {
    const last = this.uploaded;
    // If an upload fails, nothing may be taken as in place.
    this.uploaded = undefined;
    if (frame.meshes !== last?.meshes) this.uploadMeshes(frame.meshes);
    if (frame.materials !== last?.materials) this.uploadMaterials(frame);
    if (frame.meshes !== last?.meshes || frame.instances !== last.instances || !sameVisibility(frame, last)) {
      this.uploadInstances(frame);
    }
    if (frame.lighting !== last?.lighting) this.uploadLighting(frame);
    this.uploaded = frame;
  }

  setView({ camera, settings }: Frame, band: Band): void {
    const columns = ({ perX, perY, centre }: PixelMap): number[] => [...perX, ...perY, ...centre];
    const view = {
      ...camera,
      rayOrigin: columns(camera.rayOrigin),
      rayDirection: columns(camera.rayDirection),
      size: settings.size,
      bandTop: band.top,
      bandHeight: band.height,
    };
    this.gpu.resources.uniform('view', this.gpu.kernels.struct('common/view', 'View').pack([view]));
  }

  private uploadMeshes(meshes: readonly PreparedMesh[]): void {
    const { resources, kernels } = this.gpu;
    const vertex = kernels.struct('common/geometry', 'Vertex');
    let [vertexCount, words] = [0, 0];
    this.places = meshes.map(({ normals, indices, uvs }) => {
      const place = { firstVertex: vertexCount, firstIndex: words, firstUv: uvs ? words + indices.length : NONE };
      vertexCount += normals.length;
      words += indices.length + (uvs?.length ?? 0);
      return place;
    });
    resources.reserve('vertices', vertexCount * vertex.size);
    resources.reserve('meshData', words * 4);

    const [stride, positionAt, normalAt] = [vertex.size / 4, vertex.wordOf('position'), vertex.wordOf('normal')];
    for (const [index, { positions, normals, indices, uvs }] of meshes.entries()) {
      const floats = new Float32Array(normals.length * stride);
      const integers = new Uint32Array(floats.buffer);
      for (let i = 0; i < normals.length; i++) {
        for (let axis = 0; axis < 3; axis++) floats[i * stride + positionAt + axis] = positions[3 * i + axis];
        integers[i * stride + normalAt] = normals[i];
      }
      const { firstVertex, firstIndex, firstUv } = this.places[index];
      resources.write('vertices', firstVertex * vertex.size, floats);
      resources.write('meshData', firstIndex * 4, indices);
      if (uvs) resources.write('meshData', firstUv * 4, uvs);
    }
  }

  private uploadInstances({ instances, meshes, materials }: Frame): void {
    let primitives = 0;
    const records = instances.map(({ mesh, material, toWorld, toObject, mirrored }, index) => {
      const firstPrimitive = primitives;
      primitives += meshes[mesh].indices.length / 3;
      const { doubleSided, opacity } = materials[material];
      const [handedness, mask] = [mirrored ? -1 : 1, maskOf(index, opacity)];
      return { toWorld, toObject, firstPrimitive, material, handedness, doubleSided, mask, ...this.places[mesh] };
    });
    if (primitives >= NONE) {
      throw new DeviceError(`the scene has ${primitives} triangles with its instances, over the limit of ${NONE - 1}`);
    }
    this.gpu.resources.upload('instances', this.gpu.kernels.struct('common/geometry', 'Instance').pack(records));
  }

  private uploadMaterials({ materials }: Frame): void {
    const records = materials.map((material) => ({ ...material, model: MATERIAL_MODELS.indexOf(material.model) }));
    this.gpu.resources.upload('materials', this.gpu.kernels.struct('common/material', 'Material').pack(records));
  }

  private uploadLighting({ lighting }: Frame): void {
    const lights = lighting.lights.map(({ kind, cone: [coneScale, coneOffset], ...light }) => ({
      ...light,
      kind: LIGHT_KINDS.indexOf(kind),
      coneScale,
      coneOffset,
    }));
    const { ambient, environment, surroundings } = lighting;
    const fields = {
      ambient,
      environment: { ...environment },
      surroundings: { ...surroundings },
      lights,
      lightCount: lights.length,
    };
    this.gpu.resources.uniform('lighting', this.gpu.kernels.struct('common/lights', 'Lighting').pack([fields]));
  }
}

/** Instances carry their material's mask and sides, so that finding what is visible reads no material. */
function sameVisibility(a: Frame, b: Frame): boolean {
  if (a.materials === b.materials) return true;
  return a.materials.every(
    ({ opacity, doubleSided }, i) => opacity === b.materials[i]?.opacity && doubleSided === b.materials[i].doubleSided,
  );
}
