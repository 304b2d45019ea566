import { InputError } from '../../errors.ts';
import { checkCount, MAX_COUNTS } from '../limits.ts';
import { List } from '../list.ts';
import type { Scanner } from '../scanner.ts';
import { triangulateFace } from '../triangulate.ts';
import { ABSENT, Attributes, type Batch, CORNER_SIZE } from './meshes.ts';
import { smoothingKey } from './smoothing.ts';

/** The material of the faces that come before any `usemtl`. */
export const DEFAULT_MATERIAL = 'default';

/** What each slot of a corner indexes. */
const SLOTS = ['vertex', 'texture coordinate', 'normal'];
const FEWEST_CORNERS = { triangles: 3, lines: 2, points: 1 };
const NOUNS = { triangles: 'face', lines: 'line', points: 'point' };
const LARGEST_INDEX = 2 ** 30;

const finiteOrZero = (value: number): number => (Number.isFinite(value) ? value : 0);

/** Reads an OBJ file's statements into lists. */
export class ObjParser {
  readonly attributes = new Attributes();
  readonly libraries = new Set<string>();
  readonly batches: Batch[] = [];
  /** Statements with a vertex that is not finite. */
  dropped = 0;
  firstDroppedLine?: number;
  curves = 0;
  private material = DEFAULT_MATERIAL;
  /** Indices into `batches`, by material and for the present one. */
  private readonly batchesOf = new Map<string, Partial<Record<Batch['kind'], number>>>();
  private current: Partial<Record<Batch['kind'], number>> = {};
  private smoothing = ABSENT;
  /** How many entries each slot's list has so far. */
  private readonly counts = [0, 0, 0];
  private readonly totals = { triangles: 0, lines: 0, points: 0 };
  /** The corners of the statement in hand. */
  private readonly corners = new List(Int32Array);
  private looksAhead = false;
  /** Statements that index what comes later: for each its batch, its line, its length, and then its corners. */
  private readonly postponed = new List(Int32Array);
  private hasNotFinite = false;

  constructor(private readonly scanner: Scanner) {
    this.useMaterial(DEFAULT_MATERIAL);
  }

  parse(): void {
    for (const { scanner } = this; !scanner.done; scanner.nextLine()) this.statement(scanner.keyword());
    this.addPostponed();
    const { positions, colors } = this.attributes;
    if (colors.length > 0) this.padColors(positions.length / 3);
  }

  private statement(keyword: string): void {
    const { scanner, attributes, counts } = this;
    switch (keyword) {
      case 'v':
        this.readPosition();
        break;
      case 'f':
      case 'fo':
        this.readCorners('triangles');
        break;
      case 'vt':
        attributes.uvs.push(finiteOrZero(scanner.number()));
        attributes.uvs.push(1 - (scanner.more() ? finiteOrZero(scanner.number()) : 0));
        counts[1]++;
        break;
      case 'vn':
        for (let axis = 0; axis < 3; axis++) attributes.normals.push(finiteOrZero(scanner.number()));
        counts[2]++;
        break;
      case 'l':
        this.readCorners('lines');
        break;
      case 'p':
        this.readCorners('points');
        break;
      case 's':
        this.smoothing = smoothingKey(Number(scanner.rest().replace(/^on$/i, '1')) & (LARGEST_INDEX - 1));
        break;
      case 'usemtl':
        this.useMaterial(scanner.rest() || DEFAULT_MATERIAL);
        break;
      case 'mtllib':
        this.libraries.add(scanner.verbatim());
        break;
      case 'curv':
      case 'surf':
        this.curves++;
    }
  }

  private useMaterial(name: string): void {
    this.material = name;
    this.current = this.batchesOf.get(name) ?? {};
    this.batchesOf.set(name, this.current);
  }

  private readPosition(): void {
    const { scanner, counts } = this;
    const { positions, colors } = this.attributes;
    if (++counts[0] > MAX_COUNTS.vertices) checkCount('vertices', counts[0], scanner.place);
    for (let axis = 0; axis < 3; axis++) {
      const value = scanner.number();
      if (!Number.isFinite(value)) this.hasNotFinite = true;
      positions.push(value);
    }
    // One more number is a weight, which only curves use. Three or four are a colour.
    const red = this.optionalNumber();
    const green = this.optionalNumber();
    if (!scanner.more()) return;
    this.padColors(counts[0] - 1);
    colors.push(red);
    colors.push(green);
    colors.push(scanner.number());
    colors.push(this.optionalNumber());
  }

  private optionalNumber(): number {
    return this.scanner.more() ? this.scanner.number() : Number.NaN;
  }

  private padColors(vertices: number): void {
    for (const { colors } = this.attributes; colors.length < 4 * vertices; ) colors.push(Number.NaN);
  }

  private readCorners(kind: Batch['kind']): void {
    const { scanner, corners, postponed } = this;
    const smoothing = kind === 'triangles' ? this.smoothing : ABSENT;
    corners.length = 0;
    this.looksAhead = false;
    while (scanner.more()) {
      corners.push(this.readIndex(0));
      corners.push(scanner.slash() ? this.readIndex(1) : ABSENT);
      corners.push(scanner.slash() ? this.readIndex(2) : smoothing);
    }
    this.countCorners(kind, corners.length / CORNER_SIZE);
    const batch = this.current[kind] ?? this.startBatch(kind);
    if (this.looksAhead) {
      for (const value of [batch, scanner.line, corners.length, ...corners.view()]) postponed.push(value);
    } else {
      this.add(this.batches[batch], corners.items, corners.length / CORNER_SIZE, scanner.line);
    }
  }

  private startBatch(kind: Batch['kind']): number {
    this.current[kind] = this.batches.length;
    return this.batches.push({ kind, material: this.material, corners: new List(Int32Array) }) - 1;
  }

  private countCorners(kind: Batch['kind'], count: number): void {
    const { scanner, totals } = this;
    const fewest = FEWEST_CORNERS[kind];
    if (count < fewest) scanner.fail(`a ${NOUNS[kind]} needs at least ${fewest} vertices, but this has ${count}`);
    if (count > 4 && kind === 'triangles') checkCount('corners in one face', count, scanner.place);
    totals[kind] += count - fewest + 1;
    if (totals[kind] > MAX_COUNTS[kind]) checkCount(kind, totals[kind], scanner.place);
  }

  /** Counted from 0. */
  private readIndex(slot: number): number {
    const count = this.counts[slot];
    const written = this.scanner.index(SLOTS[slot]);
    const index = written < 0 ? count + written : written - 1;
    if (index < 0 || index > LARGEST_INDEX) {
      this.scanner.fail(`there is no ${SLOTS[slot]} ${written}; the file has ${count} so far, counted from 1`);
    }
    if (index >= count) this.looksAhead = true;
    return index;
  }

  private addPostponed(): void {
    const { items, length } = this.postponed;
    for (let at = 0; at < length; at += 3 + items[at + 2]) {
      const line = items[at + 1];
      const corners = items.subarray(at + 3, at + 3 + items[at + 2]);
      const wrong = corners.findIndex((index, i) => index >= this.counts[i % CORNER_SIZE]);
      if (wrong >= 0) {
        const slot = wrong % CORNER_SIZE;
        const cause = `there is no ${SLOTS[slot]} ${corners[wrong] + 1}; the file has ${this.counts[slot]}`;
        throw new InputError(cause, { ...this.scanner.place, line });
      }
      this.add(this.batches[items[at]], corners, corners.length / CORNER_SIZE, line);
    }
  }

  private add({ kind, corners: target }: Batch, corners: Int32Array, count: number, line: number): void {
    if (this.hasNotFinite && !this.areFinite(corners, count)) {
      this.dropped++;
      this.firstDroppedLine ??= line;
    } else if (kind === 'triangles') {
      const order = triangulateFace(this.attributes.positions.items, corners, 0, count, CORNER_SIZE);
      for (let i = 0; i < order.length; i++) copyCorner(corners, order[i], target);
    } else {
      for (let corner = kind === 'lines' ? 1 : 0; corner < count; corner++) {
        if (kind === 'lines') copyCorner(corners, corner - 1, target);
        copyCorner(corners, corner, target);
      }
    }
  }

  private areFinite(corners: Int32Array, count: number): boolean {
    const { items } = this.attributes.positions;
    for (let at = 0; at < CORNER_SIZE * count; at += CORNER_SIZE) {
      for (let axis = 0; axis < 3; axis++) if (!Number.isFinite(items[3 * corners[at] + axis])) return false;
    }
    return true;
  }
}

function copyCorner(corners: Int32Array, corner: number, target: List<Int32Array>): void {
  for (let slot = 0; slot < CORNER_SIZE; slot++) target.push(corners[CORNER_SIZE * corner + slot]);
}
