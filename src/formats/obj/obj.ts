import { describeAt, InputError } from '../../errors.ts';
import type { Model } from '../../scene/scene.ts';
import { List } from '../list.ts';
import type { ReadContext } from '../models.ts';
import { triangulate } from '../triangulate.ts';
import { ABSENT, Attributes, buildMeshes, CORNER_SIZE, smoothingKey } from './meshes.ts';
import { readLibraries } from './mtl.ts';
import { Scanner } from './scanner.ts';

/** The material of the faces that come before any `usemtl`. */
const DEFAULT_MATERIAL = 'default';

export async function readObj(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { file } = context;
  const obj = new ObjParser(new Scanner(bytes, file));
  obj.parse();
  const parts = [...obj.parts].filter(([, corners]) => corners.length > 0);
  if (parts.length === 0) throw new InputError(`has no faces${obj.dropped ? ' with finite vertices' : ''}`, { file });
  const warn = (cause: string, line?: number): void => context.warn(describeAt({ file, line }, cause));
  if (obj.dropped) warn(`dropped ${obj.dropped} face(s) with a vertex that is not finite`, obj.firstDroppedLine);
  if (obj.skipped) warn(`skipped ${obj.skipped} line, point or curve statement(s); only faces are drawn`);

  const { materials, isComplete } = await readLibraries(obj.libraries, context);
  const names = parts.map(([name]) => name);
  const unknown = names.filter((name) => name !== DEFAULT_MATERIAL && !materials.has(name));
  if (isComplete && unknown.length > 0) warn(`no MTL file defines ${unknown.join(', ')}; using the default material`);
  const meshes = buildMeshes(
    obj.attributes,
    parts.map(([, corners]) => corners),
  );
  return {
    parts: names.map((name, index) => ({ name, material: name, mesh: meshes[index] })),
    materials: Object.fromEntries(names.map((name) => [name, materials.get(name) ?? {}])),
  };
}

const finiteOrZero = (value: number): number => (Number.isFinite(value) ? value : 0);

class ObjParser {
  readonly attributes = new Attributes();
  readonly libraries = new Set<string>();
  private corners = new List(Int32Array);
  /** The corners of each material's triangles. */
  readonly parts = new Map([[DEFAULT_MATERIAL, this.corners]]);
  dropped = 0;
  firstDroppedLine?: number;
  skipped = 0;
  private smoothing = ABSENT;
  private readonly face = new List(Int32Array);
  private readonly notFinite = new Set<number>();

  constructor(private readonly scanner: Scanner) {}

  parse(): void {
    for (const { scanner } = this; !scanner.done; scanner.nextLine()) this.statement(scanner.keyword());
  }

  private statement(keyword: string): void {
    const { scanner, attributes } = this;
    switch (keyword) {
      case 'v':
        this.readPosition();
        break;
      case 'f':
        this.readFace();
        break;
      case 'vn':
        for (let axis = 0; axis < 3; axis++) attributes.normals.push(finiteOrZero(scanner.number()));
        break;
      case 'vt':
        attributes.uvs.push(finiteOrZero(scanner.number()));
        attributes.uvs.push(1 - (scanner.more() ? finiteOrZero(scanner.number()) : 0));
        break;
      case 's':
        this.smoothing = smoothingKey(Number(scanner.rest().replace(/^on$/i, '1')) & 0x3fffffff);
        break;
      case 'usemtl':
        this.useMaterial(scanner.rest() || DEFAULT_MATERIAL);
        break;
      case 'mtllib':
        this.libraries.add(scanner.rest());
        break;
      case 'l':
      case 'p':
      case 'curv':
      case 'surf':
        this.skipped++;
    }
  }

  private useMaterial(name: string): void {
    this.corners = this.parts.get(name) ?? new List(Int32Array);
    this.parts.set(name, this.corners);
  }

  private readPosition(): void {
    const { positions } = this.attributes;
    for (let axis = 0; axis < 3; axis++) {
      const value = this.scanner.number();
      if (!Number.isFinite(value)) this.notFinite.add(Math.floor(positions.length / 3));
      positions.push(value);
    }
  }

  private readFace(): void {
    const { scanner, face, notFinite } = this;
    const { positions, uvs, normals } = this.attributes;
    let isSound = true;
    face.length = 0;
    while (scanner.more()) {
      const position = scanner.index(positions.length / 3, 'vertex');
      if (notFinite.size > 0 && notFinite.has(position)) isSound = false;
      face.push(position);
      face.push(scanner.slash() ? scanner.index(uvs.length / 2, 'texture coordinate') : ABSENT);
      face.push(scanner.slash() ? scanner.index(normals.length / 3, 'normal') : this.smoothing);
    }
    const count = face.length / CORNER_SIZE;
    if (count < 3) scanner.fail(`a face needs at least 3 vertices, but this has ${count}`);
    if (!isSound) {
      this.dropped++;
      this.firstDroppedLine ??= scanner.line;
    } else if (count === 3) {
      for (let corner = 0; corner < 3; corner++) this.addCorner(corner);
    } else {
      for (const corner of triangulate(this.facePoints())) this.addCorner(corner);
    }
  }

  private addCorner(corner: number): void {
    for (let slot = 0; slot < CORNER_SIZE; slot++) this.corners.push(this.face.items[CORNER_SIZE * corner + slot]);
  }

  private facePoints(): number[] {
    const { items } = this.attributes.positions;
    const points: number[] = [];
    for (let at = 0; at < this.face.length; at += CORNER_SIZE) {
      const start = 3 * this.face.items[at];
      points.push(items[start], items[start + 1], items[start + 2]);
    }
    return points;
  }
}
