// Turns solved light into meshes that need no lighting: vertex colours on unlit materials.

import { mat4d } from 'wgpu-matrix';
import type { Control } from '../backend.ts';
import { colorAt, uvsOf } from '../cpu/common/geometry.ts';
import { weighted } from '../cpu/common/math.ts';
import { solvedAt } from '../cpu/common/solution.ts';
import { surfaceFrom } from '../cpu/radiosity/shots.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { add, type Vec3, vec3At } from '../geometry/vec3.ts';
import { flatten, type Placed } from '../prepare/flatten.ts';
import { layOut } from '../prepare/layout.ts';
import { Preparer } from '../prepare/prepare.ts';
import type { Frame, Solution } from '../prepare/prepared.ts';
import { withTreeLevel } from '../prepare/surfaces.ts';
import { createBackend, type RendererOptions } from '../renderer.ts';
import { sceneAt } from '../scene/motion.ts';
import type { Scene } from '../scene/scene.ts';
import type { RenderSettings } from '../scene/schema/settings.ts';
import { Paint } from './paint.ts';
import { Solver } from './solver.ts';
import { type Tile, tilesOf } from './tiles.ts';

export type BakeOptions = RenderSettings & RendererOptions & Pick<Control, 'signal' | 'onProgress'>;

export interface Baked {
  readonly placed: readonly Placed[];
  readonly warnings: readonly string[];
}

/** Section planes are not exported, so they do not shape the light either. */
export async function bake(scene: Scene, options: BakeOptions): Promise<Baked> {
  const { device = 'auto', signal, onProgress, ...settings } = options;
  const overrides = { ...settings, method: 'radiosity', show: 'color', shutter: 0 } as const;
  const frame = new Preparer().prepare({ ...scene, sections: [] }, overrides);
  const placed = flatten(withTreeLevel(sceneAt(scene, frame.settings.time), frame.settings.treeLevel));
  const strokes = placed.flatMap(strokesOf);
  if (frame.instances.length === 0) return { placed: strokes, warnings: [] };

  const backend = await createBackend(device);
  try {
    const solver = new Solver(backend, frame);
    await solver.advance({ signal, onProgress });
    const { placed: surfaces, warnings } = surfacesOf(solver, layOut(placed).owners);
    return { placed: [...surfaces, ...strokes], warnings: [...(solver.report.warnings ?? []), ...warnings] };
  } finally {
    backend.dispose();
  }
}

/** `owners` has the source of each of the frame's instances. */
function surfacesOf(solver: Solver, owners: readonly Placed[]): Baked {
  const { elements, tables } = solver.mesh;
  // A picture takes the lights pixel by pixel, which a file cannot.
  const solution = solver.solution(({ direct }) => direct.lights);
  const unmapped = { ...tables.frame, materials: tables.frame.materials.map((each) => ({ ...each, maps: [] })) };
  const warnings: string[] = [];
  const placed = tilesOf(elements).flatMap((tiles, instance): Placed[] => {
    if (tiles.length === 0) return [];
    const owner = owners[instance];
    const paint = new Paint(tables.frame, unmapped, instance, owner, tiles);
    const mesh = meshOf(unmapped, solution, instance, tiles, paint);
    warnings.push(...paint.warnings());
    return [{ ...owner, mesh, matrix: mat4d.identity(), material: paint.material }];
  });
  return { placed, warnings };
}

/** The two sides of a surface have their own light, so each gets its own triangles, which are seen from one side. */
function meshOf(frame: Frame, solution: Solution, instance: number, tiles: readonly Tile[], paint: Paint): Mesh {
  const { mesh, material, mirrored } = frame.instances[instance];
  const source = frame.meshes[mesh];
  const { doubleSided, vertexColors } = frame.materials[material];
  const [positions, normals, colors, indices, ...uvSets] = Array.from({ length: 6 }, (): number[] => []);

  function addVertex(triangle: number, weights: Vec3, back: boolean): number {
    const surface = surfaceFrom(frame, instance, triangle, weights, back);
    const corners = surface.triangle.indices;
    const alpha = vertexColors ? colorAt(source, corners, weights)[3] : 1;
    normals.push(...surface.normal);
    colors.push(...paint.colorOf(surface, vec3At(solvedAt(solution, surface), 0)), alpha * paint.solidity);
    for (const [set, uvs] of uvSets.entries()) {
      if (!paint.uvSets[set]) continue;
      const atCorners = uvsOf(source, corners, set).map((uv): Vec3 => [...uv, 0]);
      uvs.push(...weighted(atCorners, weights).slice(0, 2));
    }
    return positions.push(...add(surface.position, frame.origin)) / 3 - 1;
  }

  for (const back of doubleSided ? [false, true] : [false]) {
    const known = new Map<string, number>();
    for (const { triangle, corners } of tiles) {
      for (const weights of back === mirrored ? corners : corners.toReversed()) {
        const key = placeKey(vec3At(source.indices, triangle), weights);
        const vertex = known.get(key) ?? addVertex(triangle, weights, back);
        known.set(key, vertex);
        indices.push(vertex);
      }
    }
  }
  const [uvs, uvs1] = uvSets.map((values) => (values.length > 0 ? new Float32Array(values) : undefined));
  return {
    positions: new Float64Array(positions),
    normals: new Float32Array(normals),
    colors: new Float32Array(colors),
    indices: new Uint32Array(indices),
    uvs,
    uvs1,
  };
}

/** The same for a point on an edge, from the triangle on either side. */
function placeKey(vertices: Vec3, weights: Vec3): string {
  return vertices
    .flatMap((vertex, corner) => (weights[corner] > 0 ? `${vertex}*${weights[corner]}` : []))
    .sort()
    .join();
}

/** Lines and points take no part in the light. */
function strokesOf(item: Placed): Placed[] {
  const { positions, colors, lines, points } = item.mesh;
  if (!lines?.length && !points?.length) return [];
  const mesh = { positions, colors, lines, points, indices: new Uint32Array() };
  return [{ ...item, mesh, material: { ...item.material, model: 'unlit', emission: 0 } }];
}
