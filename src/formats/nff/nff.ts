// Eric Haines' Neutral File Format, in which the Standard Procedural Databases are written.

import { describeAt, InputError, type Place } from '../../errors.ts';
import type { Vec3 } from '../../geometry/vec3.ts';
import { MAX_LIGHTS } from '../../prepare/prepared.ts';
import type { Model, ModelPart } from '../../scene/scene.ts';
import type { Material } from '../../scene/schema/materials.ts';
import { checkCount } from '../limits.ts';
import type { ReadContext } from '../models.ts';
import { quote, Scanner } from '../scanner.ts';
import { readColor } from './fields.ts';
import { type Fill, insideOut, readFill } from './material.ts';
import { Polygons } from './polygons.ts';
import { type Solid, Solids } from './solids.ts';
import { type Lamp, lightingOf, readLamp, readView, type View } from './stage.ts';

export async function readNff(bytes: Uint8Array, { file, warn }: ReadContext): Promise<Model> {
  const scanner = new Scanner(bytes, file);
  const objects = new Objects(scanner);
  const lamps: Lamp[] = [];
  let view: View | undefined;
  let background: Vec3 | undefined;
  while (scanner.seekWord()) {
    const word = scanner.word();
    const keyword = word.toLowerCase();
    if (keyword === 'l' && lamps.length === MAX_LIGHTS) scanner.fail(`has more than ${MAX_LIGHTS} lights, the limit`);
    if (keyword === 'v') view = readView(scanner);
    else if (keyword === 'b') background = readColor(scanner);
    else if (keyword === 'l') lamps.push(readLamp(scanner));
    else if (keyword === 'nff')
      scanner.fail("is Sense8's NFF, another format of the same name; only Haines' can be opened");
    else if (!objects.read(keyword)) scanner.fail(`${quote(word)} is not an entity of NFF: v, b, l, f, s, c, p or pp`);
  }
  const { parts, materials } = objects.toModel();
  if (parts.length === 0) throw new InputError('has no spheres, cones or polygons with an area', { file });
  const { dropped } = objects;
  if (dropped.length > 0) warn(describeAt(dropped[0], `dropped ${dropped.length} sphere(s) or cone(s) without area`));
  return { parts, materials, stage: { ...view, ...(background && { background }), ...lightingOf(lamps) } };
}

/** The entities that make the model. */
class Objects {
  readonly dropped: Place[] = [];
  private readonly solids = new Solids();
  private readonly placed: ModelPart[] = [];
  private readonly polygons = new Map<string, Polygons>();
  private readonly materials: Record<string, Material> = {};
  /** By the material as JSON, since files repeat `f` for each object. */
  private readonly names = new Map<string, string>();
  private fill: Fill = {};
  private fillName?: string;
  private triangles = 0;

  constructor(private readonly scanner: Scanner) {}

  /** Tells whether the keyword is one of these entities. */
  read(keyword: string): boolean {
    const { scanner, solids } = this;
    if (keyword === 'f') [this.fill, this.fillName] = [readFill(scanner), undefined];
    else if (keyword === 's') this.place(solids.readSphere(scanner));
    else if (keyword === 'c') this.place(solids.readCone(scanner));
    else if (keyword === 'p' || keyword === 'pp') this.readPolygon(keyword === 'pp');
    else return false;
    checkCount('triangles', this.triangles + solids.triangles, scanner.place);
    checkCount('instances', this.placed.length + this.dropped.length, scanner.place);
    return true;
  }

  toModel(): Model {
    const meshes = [...this.polygons].map(([material, polygons]) => ({ mesh: polygons.toMesh(), material }));
    return { parts: [...meshes, ...this.placed], materials: this.materials };
  }

  private readPolygon(hasNormals: boolean): void {
    const polygons = this.polygons.get(this.material) ?? new Polygons();
    this.polygons.set(this.material, polygons);
    this.triangles += polygons.read(this.scanner, hasNormals);
  }

  private place(solid: Solid | undefined): void {
    if (!solid) {
      this.dropped.push(this.scanner.place);
      return;
    }
    const { mesh, matrix, isInsideOut } = solid;
    this.placed.push({ mesh, matrix, material: isInsideOut ? this.nameOf(insideOut(this.fill)) : this.material });
  }

  private get material(): string {
    this.fillName ??= this.nameOf(this.fill);
    return this.fillName;
  }

  private nameOf(material: Material): string {
    const key = JSON.stringify(material);
    const name = this.names.get(key) ?? `material ${this.names.size}`;
    this.names.set(key, name);
    this.materials[name] = material;
    return name;
  }
}
