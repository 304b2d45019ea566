import { clamp, type Vec3 } from '../../geometry/vec3.ts';
import type { Material } from '../../scene/schema/materials.ts';
import { isTexture, type Texture } from '../../scene/schema/textures.ts';
import type { ReadContext } from '../models.ts';
import type { MapStatement } from './maps.ts';
import type { Definition } from './mtl.ts';

const MIRROR_ILLUMS = [3, 5, 8];
const GLASS_ILLUMS = [6, 7];
const BLENDER_METAL_ILLUMS = [3, 6];

export async function toMaterial(definition: Definition, context: ReadContext): Promise<Material> {
  const keys = new Keys(definition, context);
  const isPbr = ['pr', 'pm'].some((key) => keys.has(key)) || (definition.isBlender && keys.has('ns'));
  if (!isPbr && GLASS_ILLUMS.includes(keys.illum)) return { color: 1, transmission: 1, ior: keys.ior };

  const color = await keys.varying('map_kd', keys.color('kd', 1));
  const material: Material = {
    color,
    // Scanners save the same colours both ways.
    vertexColors: isTexture(color) ? false : undefined,
    emission: await keys.varying('map_ke', emissionOf(keys)),
    opacity: await keys.varying('map_d', opacityOf(keys)),
    ...(isPbr ? await physicalOf(keys) : await classicOf(keys)),
    ...(await reliefOf(keys)),
  };
  return Object.fromEntries(Object.entries(material).filter(([, value]) => value !== undefined));
}

/** Files from before `Ke` make a lamp of an ambient reflectance above 1. */
function emissionOf(keys: Keys): Vec3 | undefined {
  const exceedsOne = (key: string): boolean => keys.color(key)?.some((value) => value > 1) ?? false;
  const emission = keys.color('ke') ?? (exceedsOne('ka') && !exceedsOne('kd') ? keys.color('ka') : undefined);
  return emission?.some(Boolean) ? emission : undefined;
}

function opacityOf(keys: Keys): number | undefined {
  // Some programs write `Tr 1` for opaque, and nobody exports the invisible.
  const opacity = keys.fraction('d') ?? (1 - (keys.fraction('tr') ?? 0) || 1);
  return opacity < 1 ? opacity : undefined;
}

async function classicOf(keys: Keys): Promise<Material> {
  const [reflectance, exponent = 50] = [keys.color('ks', 1), keys.number('ns')];
  const isMirror = MIRROR_ILLUMS.includes(keys.illum);
  const reflects = reflectance?.some(Boolean) || keys.definition.maps.has('map_ks');
  // An exponent of 0 would spread the highlight over the whole surface, and wash out its colour.
  if (keys.illum < 2 || !reflects || (exponent === 0 && !isMirror)) return { model: 'lambert' };
  const specular = await keys.varying('map_ks', reflectance);
  const shininess = await keys.varying('map_ns', clamp(exponent, 1, 1e6));
  return { model: 'blinn', shininess, ...(isMirror ? { mirror: specular, specular: 0.04 } : { specular }) };
}

async function physicalOf(keys: Keys): Promise<Material> {
  const { isBlender } = keys.definition;
  const exponent = keys.number('ns');
  const fromExponent = exponent === undefined ? undefined : 1 - Math.sqrt(Math.min(exponent / 1000, 1));
  const fromAmbient = isBlender && BLENDER_METAL_ILLUMS.includes(keys.illum) ? keys.fraction('ka') : undefined;
  // A map replaces these numbers: exporters write them whether or not the map overrides them.
  const mapOf = async (key: string, blenderKey: string): Promise<Texture | undefined> =>
    (await keys.texture(key)) ?? (isBlender ? keys.texture(blenderKey) : undefined);
  return {
    model: 'pbr',
    roughness: (await mapOf('map_pr', 'map_ns')) ?? keys.fraction('pr') ?? fromExponent,
    metallic: (await mapOf('map_pm', 'map_refl')) ?? keys.fraction('pm') ?? fromAmbient,
    ...(isBlender && keys.fraction('tf') && { transmission: keys.fraction('tf'), ior: keys.ior }),
  };
}

/** `bump` names a height map by the standard, but a normal map in many files. */
async function reliefOf(keys: Keys): Promise<Material> {
  const { maps, isBlender } = keys.definition;
  const bump = maps.get('map_bump') ?? maps.get('bump');
  const isHeight = bump !== undefined && !holdsNormals(bump, isBlender);
  const load = async (map?: MapStatement): Promise<(Texture & { strength: number }) | undefined> => {
    const texture = await keys.load(map);
    return texture && { ...texture, strength: clamp(map?.strength ?? 1, -1000, 1000) };
  };
  return {
    normal: await load(maps.get('norm') ?? maps.get('map_kn') ?? (isHeight ? undefined : bump)),
    bump: await load(isHeight ? bump : undefined),
  };
}

function holdsNormals({ path }: MapStatement, isBlender: boolean): boolean {
  const name = path.split(/[\\/]/).at(-1) ?? '';
  return /normal|[^a-z](n|nor|norm|nrm|ddn)[^a-z]/i.test(name) || (isBlender && !/bump|height|disp/i.test(name));
}

/** A definition's values, in the ranges that materials allow. */
class Keys {
  constructor(
    readonly definition: Definition,
    private readonly context: ReadContext,
  ) {}

  get illum(): number {
    return this.number('illum') ?? 2;
  }

  get ior(): number {
    return clamp(this.number('ni') ?? 1.5, 0.1, 10);
  }

  /** As a number or as a map. */
  has(key: string): boolean {
    return this.definition.numbers.has(key) || this.definition.maps.has(`map_${key}`);
  }

  number(key: string): number | undefined {
    return this.definition.numbers.get(key)?.[0];
  }

  fraction(key: string): number | undefined {
    return this.color(key, 1)?.[0];
  }

  color(key: string, most = Number.POSITIVE_INFINITY): Vec3 | undefined {
    const values = this.definition.numbers.get(key)?.map((value) => Math.min(value, most));
    return values && [values[0], values[1] ?? values[0], values[2] ?? values[0]];
  }

  async load(map?: MapStatement): Promise<Texture | undefined> {
    const texture = map && (await this.context.picture(map.path));
    return map && texture ? { texture, ...map.lookup } : undefined;
  }

  texture(key: string): Promise<Texture | undefined> {
    return this.load(this.definition.maps.get(key));
  }

  /** A map times its value. Beside a map, zero means that the exporter had no value to write. */
  async varying<Value extends number | Vec3>(
    key: string,
    value: Value | undefined,
  ): Promise<Value | (Texture & { factor?: Value }) | undefined> {
    if (!this.definition.maps.has(key)) return value;
    const factor = [value].flat().some(Boolean) ? value : undefined;
    const texture = await this.texture(key);
    return texture ? { ...texture, ...(factor && { factor }) } : factor;
  }
}
