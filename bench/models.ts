import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BufferGeometry, type Mesh, TorusKnotGeometry } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Options } from './suite.ts';

export interface Model {
  readonly name: string;
  /** From here the model covers about 40% of the frame. */
  readonly distance: number;
  /** A fresh copy, since peers reorder what they are given: centred, indexed, with normals. */
  geometry(): BufferGeometry;
}

export const smallKnot = knot('knot-4k', 100, 20);

export function largeKnot({ tiny }: Options): Model {
  return tiny ? knot('knot-20k', 250, 40) : knot('knot-1m', 2500, 200);
}

/** The Stanford bunny, or no model if the corpus lacks it. */
export function bunnyIfPresent({ note }: Options): Model[] {
  const corpus = process.env.TWINRAY_CORPUS ?? fileURLToPath(new URL('../../shared/corpus', import.meta.url));
  const file = join(corpus, 'meshes', 'stanford-bunny.obj');
  if (existsSync(file)) return [{ name: 'bunny', distance: 2.4, geometry: () => readObj(file).scale(10, 10, 10) }];
  note('The bunny is left out: set TWINRAY_CORPUS to a folder that holds meshes/stanford-bunny.obj.');
  return [];
}

export function arraysOf(geometry: BufferGeometry): {
  positions: Float32Array;
  normals: Float32Array;
  indices: Uint32Array;
} {
  return {
    positions: new Float32Array(geometry.attributes.position.array),
    normals: new Float32Array(geometry.attributes.normal.array),
    indices: new Uint32Array(geometry.index?.array ?? []),
  };
}

function knot(name: string, along: number, around: number): Model {
  const geometry = (): BufferGeometry => new TorusKnotGeometry(1, 0.4, along, around, 2, 3).deleteAttribute('uv');
  return { name, distance: 5.6, geometry };
}

function readObj(file: string): BufferGeometry {
  const [mesh] = new OBJLoader().parse(readFileSync(file, 'utf8')).children as Mesh[];
  const geometry = mergeVertices(mesh.geometry.deleteAttribute('normal'), 1e-7).center();
  geometry.computeVertexNormals();
  return geometry;
}
