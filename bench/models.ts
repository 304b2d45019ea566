import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type BufferGeometry, type Mesh, TorusKnotGeometry } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Vec3 } from '../src/geometry/vec3.ts';
import type { Options } from './suite.ts';

export interface Model {
  readonly name: string;
  /** From here the model covers about 40% of the frame. */
  readonly distance: number;
  /** A fresh copy, since peers reorder what they are given: centred, indexed, with normals. */
  geometry(): BufferGeometry;
  /** Where its instances stand, if there are several. */
  readonly copies?: readonly Vec3[];
}

const BUNNY_SPACING = 1.6;
const SHUFFLING_PRIME = 617;

export const smallKnot = knot('knot-4k', 100, 20);

export function largeKnot({ tiny }: Options): Model {
  return tiny ? knot('knot-20k', 250, 40) : knot('knot-1m', 2500, 200);
}

/** The path of a file in the corpus, or no path if it is not there. */
export function inCorpus(file: string, { note }: Options): string[] {
  const corpus = process.env.TWINRAY_CORPUS;
  if (corpus && existsSync(resolve(corpus, file))) return [resolve(corpus, file)];
  note(`Cases are left out: set TWINRAY_CORPUS to a folder that holds ${file}.`);
  return [];
}

export function bunnyIfPresent(options: Options): Model[] {
  return inCorpus('meshes/stanford-bunny.obj', options).map((file) => ({
    name: 'bunny',
    distance: 2.4,
    geometry: () => readObj(file).scale(10, 10, 10),
  }));
}

/** A cube of bunnies that all but touch, whose front is as high as the frame. They are listed in no order of depth. */
export function crowdOf(bunny: Model, { tiny }: Options): Model {
  const side = tiny ? 3 : 10;
  const place = (cell: number): number => BUNNY_SPACING * ((Math.floor(cell) % side) - (side - 1) / 2);
  const copies = Array.from({ length: side ** 3 }, (_, i): Vec3 => {
    const cell = (i * SHUFFLING_PRIME) % side ** 3;
    return [place(cell), place(cell / side), place(cell / side ** 2)];
  });
  return { ...bunny, name: 'bunnies', distance: 1.85 * BUNNY_SPACING * side, copies };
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
