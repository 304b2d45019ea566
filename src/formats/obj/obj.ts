import { describeAt, InputError } from '../../errors.ts';
import { sequence } from '../../geometry/triangles.ts';
import type { Model, ModelPart } from '../../scene/scene.ts';
import type { Material } from '../../scene/schema/materials.ts';
import { checkCount } from '../limits.ts';
import type { ReadContext } from '../models.ts';
import { Scanner } from '../scanner.ts';
import { withTangents } from '../tangents.ts';
import { keepFinite, linearizeColors } from '../vertices.ts';
import { toMaterial } from './material.ts';
import { type Attributes, buildMeshes } from './meshes.ts';
import { readLibraries } from './mtl.ts';
import { DEFAULT_MATERIAL, ObjParser } from './parser.ts';
import { resolveSmoothing } from './smoothing.ts';

export async function readObj(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const obj = new ObjParser(new Scanner(bytes, context.file));
  obj.parse();
  const { attributes, batches, curves } = obj;
  linearizeColors(attributes.colors.view());
  const isCloud = batches.length === 0 && curves === 0 && attributes.positions.length > 0;
  const parts = isCloud ? [pointCloud(attributes, context)] : partsOf(obj, context);
  const names = new Set(parts.map(({ material }) => material));
  const materials = await materialsOf(names, obj, context);
  const readied = async (part: ModelPart): Promise<ModelPart> =>
    materials[part.material].normal ? { ...part, mesh: await withTangents(part.mesh) } : part;
  return { parts: await Promise.all(parts.map(readied)), materials };
}

function partsOf(obj: ObjParser, { file, warn }: ReadContext): ModelPart[] {
  const { attributes, dropped, curves } = obj;
  const batches = obj.batches.filter(({ corners }) => corners.length > 0);
  if (batches.length === 0) {
    const detail = dropped ? ' with finite vertices' : curves ? ', only free-form curves; export it as polygons' : '';
    throw new InputError(`has no faces${detail}`, { file });
  }
  if (dropped) {
    const place = { file, line: obj.firstDroppedLine };
    warn(describeAt(place, `dropped ${dropped} face(s) with a vertex that is not finite`));
  }
  if (curves) warn(describeAt({ file }, `skipped ${curves} free-form curve(s) or surface(s)`));
  resolveSmoothing(attributes, batches);
  const meshes = buildMeshes(attributes, batches);
  return batches.map(({ material }, index) => ({ name: material, material, mesh: meshes[index] }));
}

/** A file of nothing but vertices is how scanners save points. */
function pointCloud({ positions, uvs, normals, colors }: Attributes, context: ReadContext): ModelPart {
  const { file } = context;
  checkCount('points', positions.length / 3, { file });
  if (uvs.length > 0) context.warn(describeAt({ file }, 'has no faces, and may be cut off; drawing its vertices'));
  const cloud = {
    positions: positions.toArray(),
    indices: new Uint32Array(),
    points: sequence(positions.length / 3),
    ...(normals.length === positions.length && { normals: normals.toArray() }),
    ...(colors.length > 0 && { colors: colors.toArray() }),
  };
  return { name: DEFAULT_MATERIAL, material: DEFAULT_MATERIAL, mesh: keepFinite([cloud], context)[0] };
}

/** Only the materials in use are made, so that only their pictures are read. */
async function materialsOf(names: Set<string>, obj: ObjParser, context: ReadContext): Promise<Model['materials']> {
  const { definitions, isComplete } = await readLibraries(obj.libraries, context);
  const inAnyCase = new Map([...definitions].map(([name, definition]) => [name.toLowerCase(), definition]));
  const plain: Material = obj.attributes.colors.length > 0 ? { color: 1 } : {};
  const materials = new Map<string, Material>();
  const unknown: string[] = [];
  for (const name of names) {
    const definition = definitions.get(name) ?? inAnyCase.get(name.toLowerCase());
    if (!definition && name !== DEFAULT_MATERIAL) unknown.push(name);
    materials.set(name, definition ? await toMaterial(definition, context) : plain);
  }
  if (isComplete && unknown.length > 0) {
    const cause = `no MTL file defines ${unknown.join(', ')}; using the default material`;
    context.warn(describeAt({ file: context.file }, cause));
  }
  return Object.fromEntries(materials);
}
