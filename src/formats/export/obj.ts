import { linearToSrgb } from '../../image/srgb.ts';
import type { Files, Job } from './job.ts';
import { type Look, lookFinder, oneWord } from './looks.ts';
import { mtlHolds, writeMtl } from './mtl.ts';
import { checkSize, type Piece, piecesOf, transformed } from './pieces.ts';

const ELEMENTS = { triangles: ['f', 3], lines: ['l', 2], points: ['p', 1] } as const;
const LINES_PER_CHUNK = 10_000;

/** Text that may grow longer than a string can. */
class Lines {
  private readonly chunks: Blob[] = [];
  private pending: string[] = [];

  add(line: string): void {
    if (this.pending.push(`${line}\n`) < LINES_PER_CHUNK) return;
    this.chunks.push(new Blob([this.pending.join('')]));
    this.pending = [];
  }

  async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    return new Uint8Array(await new Blob([...this.chunks, this.pending.join('')]).arrayBuffer());
  }
}

/** How many of each kind of record have been written. */
type Counts = Record<'v' | 'vt' | 'vn', number>;

export async function writeObj(job: Job): Promise<Files> {
  checkSize(job.placed);
  const stem = oneWord(job.name);
  const lookOf = lookFinder(job, mtlHolds);
  const looks = new Set<Look>();
  const counts: Counts = { v: 0, vt: 0, vn: 0 };
  const out = new Lines();
  out.add(`mtllib ${stem}.mtl`);
  for (const [i, item] of job.placed.entries()) {
    for (const piece of piecesOf(item.mesh, item.path)) {
      const look = lookOf(item, piece);
      looks.add(look);
      // Many readers let an object hold only one kind of element.
      out.add(`o ${oneWord(item.name || 'object')}_${i}${piece.kind === 'triangles' ? '' : `_${piece.kind}`}`);
      out.add(`usemtl ${look.name}`);
      const colors = look.values.vertexColors ? piece.colors : undefined;
      addPiece(out, transformed({ ...piece, colors }, item.matrix), counts);
    }
  }
  return { [`${job.name}.obj`]: await out.bytes(), ...(await writeMtl([...looks], stem)) };
}

const rounded = (x: number, decimals: number): number => Math.round(x * 10 ** decimals) / 10 ** decimals;

/** Decimals that keep seven digits of the piece's own size, however far it is from the origin. */
function decimalsFor(positions: Float64Array): number {
  const size = positions.reduce((most, x, i) => Math.max(most, Math.abs(x - positions[i % 3])), 0);
  return size > 1e-200 ? Math.max(7 - Math.floor(Math.log10(size)), 0) : 15;
}

function addPiece(out: Lines, { kind, positions, colors, uvs, normals, indices }: Piece, counts: Counts): void {
  const count = positions.length / 3;
  const decimals = decimalsFor(positions);
  const triple = (f: (k: number) => number): string => `${f(0)} ${f(1)} ${f(2)}`;
  for (let i = 0; i < count; i++) {
    const color = colors ? ` ${triple((k) => rounded(linearToSrgb(colors[4 * i + k]), 5))}` : '';
    out.add(`v ${triple((k) => rounded(positions[3 * i + k], decimals))}${color}`);
  }
  // The file's v runs up from the bottom of the picture, and ours down from its top.
  for (let i = 0; uvs && i < count; i++) out.add(`vt ${rounded(uvs[2 * i], 7)} ${rounded(1 - uvs[2 * i + 1], 7)}`);
  for (let i = 0; normals && i < count; i++) out.add(`vn ${triple((k) => rounded(normals[3 * i + k], 5))}`);

  const corner = (i: number): string =>
    normals ? `${counts.v + i}/${uvs ? counts.vt + i : ''}/${counts.vn + i}` : `${counts.v + i}`;
  const [word, corners] = ELEMENTS[kind];
  for (let at = 0; at < indices.length; at += corners) {
    out.add(`${word} ${Array.from(indices.subarray(at, at + corners), (index) => corner(index + 1)).join(' ')}`);
  }
  counts.v += count;
  if (uvs) counts.vt += count;
  if (normals) counts.vn += count;
}
