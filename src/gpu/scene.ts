import type { Band } from '../backend.ts';
import { DeviceError } from '../errors.ts';
import { type Coverage, coveragesOf } from '../prepare/coverage.ts';
import { cueColorOf } from '../prepare/effects.ts';
import { rankOf } from '../prepare/masks.ts';
import { sameItems } from '../prepare/memo.ts';
import { BLURS } from '../prepare/panorama.ts';
import {
  type Frame,
  LIGHT_KINDS,
  type PixelMap,
  type PreparedMesh,
  type PreparedTexture,
  type Solution,
} from '../prepare/prepared.ts';
import { clipSectionsOf } from '../prepare/sections.ts';
import type { Gpu } from './gpu.ts';
import { uploadMaterials } from './materials.ts';
import { Textures } from './textures.ts';

export const NONE = 0xffffffff;

/** Where a mesh lies in the shared buffers. */
type MeshPlace = Record<string, number>;

/** A mesh's lists in `meshData`, by the member of Instance that says where each starts. */
function listsOf(mesh: PreparedMesh): [string, ArrayBufferView | undefined][] {
  const { allIndices, uvs, uvs1, colors, tangents } = mesh;
  return Object.entries({
    firstIndex: allIndices,
    firstUv: uvs,
    firstUv1: uvs1,
    firstColor: colors,
    firstTangent: tangents,
  });
}

/** Keeps the buffers of `shaders/common/` in step with the frame, and uploads only the parts that changed. */
export class SceneBuffers {
  private uploaded: Frame | undefined;
  private solution: Solution | undefined;
  private places: MeshPlace[] = [];
  private coverages: readonly Coverage[] = [];
  private readonly textures: Textures;

  constructor(private readonly gpu: Gpu) {
    this.textures = new Textures(gpu);
  }

  update(frame: Frame): void {
    const last = this.uploaded;
    // If an upload fails, nothing may be taken as in place.
    this.uploaded = undefined;
    if (frame.meshes !== last?.meshes) this.uploadMeshes(frame.meshes);
    const moved = this.textures.update(frame);
    if (moved || frame.materials !== last?.materials) uploadMaterials(this.gpu, frame, this.textures);
    if (
      frame.meshes !== last?.meshes ||
      frame.instances !== last.instances ||
      !sameVisibility(frame, last, this.coverages)
    ) {
      this.uploadInstances(frame);
    }
    if (moved || frame.lighting !== last?.lighting || frame.panorama !== last.panorama) this.uploadLighting(frame);
    if (frame.solution) this.uploadSolution(frame.solution);
    this.coverages = coveragesOf(frame);
    this.uploaded = frame;
  }

  setView(frame: Frame, band: Band): void {
    const { camera, settings, sections } = frame;
    const columns = ({ perX, perY, centre }: PixelMap): number[] => [...perX, ...perY, ...centre];
    const view = {
      ...camera,
      rayOrigin: columns(camera.rayOrigin),
      rayDirection: columns(camera.rayDirection),
      size: settings.size,
      bandTop: band.top,
      bandHeight: band.height,
      keptTop: (band.kept ?? band).top,
      keptHeight: (band.kept ?? band).height,
      cue: [...cueColorOf(frame), settings.depthCue],
      sections,
      clipSections: clipSectionsOf(frame),
    };
    this.gpu.resources.uniform('view', this.gpu.kernels.struct('common/view', 'View').pack([view]));
  }

  private uploadSolution(solution: Solution): void {
    const { resources } = this.gpu;
    if (solution.trees !== this.solution?.trees) resources.uploadList('solutionTrees', solution.trees, 'r32uint');
    if (solution.light !== this.solution?.light) resources.uploadList('solutionLight', solution.light, 'rgba32float');
    this.solution = solution;
  }

  private uploadMeshes(meshes: readonly PreparedMesh[]): void {
    const { resources, kernels } = this.gpu;
    const vertex = kernels.struct('common/geometry', 'Vertex');
    let [vertexCount, words] = [0, 0];
    this.places = meshes.map((mesh) => {
      const place: MeshPlace = { firstVertex: vertexCount };
      vertexCount += mesh.normals.length;
      for (const [start, list] of listsOf(mesh)) {
        place[start] = list ? words : NONE;
        words += (list?.byteLength ?? 0) / 4;
      }
      return place;
    });
    resources.reserve('vertices', vertexCount * vertex.size);
    resources.reserve('meshData', words * 4);

    for (const [index, { positions, normals }] of meshes.entries()) {
      const packed = vertex.interleave(normals.length, { position: positions, normal: normals });
      const place = this.places[index];
      resources.write('vertices', place.firstVertex * vertex.size, packed);
      for (const [start, list] of listsOf(meshes[index])) if (list) resources.write('meshData', 4 * place[start], list);
    }
  }

  private uploadInstances(frame: Frame): void {
    const { instances, meshes, materials } = frame;
    const coverages = coveragesOf(frame);
    let primitives = 0;
    const records = instances.map(({ mesh, material, toWorld, toObject, mirrored, own }, index) => {
      const firstPrimitive = primitives;
      primitives += meshes[mesh].allIndices.length / 3;
      const { doubleSided } = materials[material];
      const handedness = mirrored ? -1 : 1;
      const coverage = { ...coverages[index], ranks: coverages[index].cut ? packedRanks(index) : undefined };
      return {
        toWorld,
        toObject,
        firstPrimitive,
        primitives: primitives - firstPrimitive,
        material,
        handedness,
        hasFormula: 'program' in (meshes[mesh].exact ?? {}),
        doubleSided,
        ...own,
        ...coverage,
        ...this.places[mesh],
      };
    });
    if (primitives >= NONE) {
      throw new DeviceError(`the scene has ${primitives} triangles with its instances, over the limit of ${NONE - 1}`);
    }
    this.gpu.resources.upload('instances', this.gpu.kernels.struct('common/geometry', 'Instance').pack(records));
  }

  private uploadLighting({ lighting, panorama }: Frame): void {
    const placeOf = (texture: PreparedTexture, level: number): number[] => [
      this.textures.startOf(texture, level),
      texture.width >> level,
      texture.height >> level,
    ];
    const lights = lighting.lights.map(({ kind, cone: [coneScale, coneOffset], ...light }) => ({
      ...light,
      kind: LIGHT_KINDS.indexOf(kind),
      radius: light.shadows ? light.radius : -1,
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
      ...(panorama && {
        sharp: placeOf(panorama.sharp, 0),
        blurred: placeOf(panorama.blurred, 0),
        matte: placeOf(panorama.blurred, BLURS - 1),
        panoramaGain: panorama.gain,
        panoramaTurn: panorama.turn,
      }),
    };
    this.gpu.resources.uniform('lighting', this.gpu.kernels.struct('common/lights', 'Lighting').pack([fields]));
  }
}

/** Four bits for each cell of an instance's mask. */
function packedRanks(instance: number): number[] {
  const words = [0, 0];
  for (let cell = 0; cell < 16; cell++) words[cell >> 3] |= rankOf(cell, instance) << (4 * (cell & 7));
  return words;
}

/** Instances carry their coverage and sides, so that finding what is visible reads no material. */
function sameVisibility(a: Frame, b: Frame, before: readonly Coverage[]): boolean {
  const same = (p: Coverage, q: Coverage): boolean =>
    p.mask === q.mask && p.cut === q.cut && p.blends === q.blends && p.tints === q.tints;
  const now = coveragesOf(a);
  return (
    now === before ||
    (sameItems(now, before, same) && sameItems(a.materials, b.materials, (p, q) => p.doubleSided === q.doubleSided))
  );
}
