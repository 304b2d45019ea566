import type * as z from 'zod';
import { InputError } from '../errors.ts';
import { dot, negate, sub, type Vec3 } from '../geometry/vec3.ts';
import { sceneAt } from '../scene/motion.ts';
import type { Assets, Scene } from '../scene/scene.ts';
import { cameraSchema } from '../scene/schema/camera.ts';
import { MAX_GATHERED_PATCHES } from '../scene/schema/radiosity-settings.ts';
import { sceneSchema } from '../scene/schema/scene.ts';
import { type RenderSettings, type Settings, samplesOf, settingsSchema } from '../scene/schema/settings.ts';
import { blamingSource } from '../scene/source.ts';
import { checkCamera, checkLight, parseWith } from '../scene/validate.ts';
import { originOf, prepareCamera } from './camera.ts';
import { type Emitter, emitterPatches, emittersOf } from './emitters.ts';
import { flatten, namedMaterial, type Placed } from './flatten.ts';
import { basisOf, frameScene, type ResolvedCamera, unit } from './framing.ts';
import { instancesOf, type LaidOut, type Layout, layOut, sameLayout } from './layout.ts';
import { panoramaOf, prepareLighting } from './lighting.ts';
import { checkMaterial, prepareMaterial } from './material-values.ts';
import { polishOf } from './materials.ts';
import { keepEqual, memoLast, sameItems, sameJson } from './memo.ts';
import { materialsAt, usesTime } from './patterns.ts';
import { SELECTIONS } from './plan.ts';
import { checkPrecision } from './precision.ts';
import type { Frame, Lighting, Panorama, Plane, PreparedMaterial, PreparedMesh, PreparedTexture } from './prepared.ts';
import { AT_CENTRES } from './samples.ts';
import { selectionsOf } from './selections.ts';
import { type EdgeStyle, edgeStyleOf, prepareStrokes } from './strokes.ts';
import { withTreeLevel } from './surfaces.ts';
import { sweptLayout } from './sweep.ts';
import { framedAllRound, turnedBy } from './turn.ts';

export type { ResolvedCamera };

/** The most times at which a scene is looked at while the shutter is open. */
const MOST_MOMENTS = 64;
/** Solved light cannot follow the camera, so the studio is set up for one view. */
const SOLVED_VIEW = basisOf([-0.5, -0.35, -1], [0, 1, 0]);

interface Parsed {
  readonly keys: z.output<typeof sceneSchema>;
  readonly settings: Settings;
}

interface Resting {
  readonly causes: readonly unknown[];
  readonly layout: Layout;
  swept?: Layout;
}

/**
 * Turns scenes into frames, and checks them. Each step remembers its last inputs, so only what an edit touches
 * is done again, and what comes out the same keeps its identity.
 */
export class Preparer {
  private readonly keep = {
    layout: keepEqual(sameLayout),
    meshes: keepEqual<readonly PreparedMesh[]>(sameItems),
    materials: keepEqual<PreparedMaterial[]>((a, b) => sameItems(a, b, sameJson)),
    textures: keepEqual<PreparedTexture[]>(sameItems),
    panorama: keepEqual<Panorama | null>((a, b) => sameItems(Object.values(a ?? {}), Object.values(b ?? {}))),
    emitters: keepEqual<Emitter[]>(sameJson),
    camera: keepEqual<Parameters<typeof frameScene>[0]>(sameJson),
    origin: keepEqual<Vec3>(sameItems),
    lighting: keepEqual<Lighting>(sameJson),
    sections: keepEqual<Plane[]>(sameJson),
    cuts: keepEqual<Plane[]>(sameJson),
    selected: keepEqual<(readonly string[])[]>(sameJson),
    edges: keepEqual<EdgeStyle | null>(sameJson),
  };
  private readonly framed = memoLast(frameScene);
  private readonly instances = memoLast(instancesOf);
  private readonly strokes = memoLast(prepareStrokes);
  private readonly selections = memoLast(selectionsOf);
  private readonly patches = memoLast(emitterPatches);
  private readonly materials = memoLast(
    (users: readonly Placed[], named: Scene['materials'], pictures: Assets['pictures']) => {
      const used = new Map<PreparedTexture, number>();
      const materials = this.keep.materials(prepareMaterials(users, named, pictures, used));
      return {
        materials,
        textures: this.keep.textures([...used.keys()]),
        emitters: this.keep.emitters(emittersOf(materials)),
      };
    },
  );
  private readonly materialsAt = memoLast(materialsAt);
  private stages = 0;
  private readonly stage = memoLast((..._parts: unknown[]) => ++this.stages);
  private readonly framedAllRound = memoLast(framedAllRound);
  private posed?: { causes: unknown[]; scene: Scene };
  private resting?: Resting;
  private laidOut?: Pick<Scene, 'objects' | 'assets'> & LaidOut;

  /** Overrides win over the scene's `render`, unless they are undefined. */
  prepare(scene: Scene, overrides: RenderSettings = {}): Frame {
    const written = this.check(scene, overrides);
    const { time, shutter, samples } = written.settings;
    const frameAt = (moment: number): Frame => {
      const posed = this.posedAt(scene, moment);
      const { keys, settings, view } = this.survey(scene, written, posed, overrides);
      const shown = withTreeLevel(posed, settings.treeLevel);
      return this.frameOf(shown, keys, { ...settings, time: moment }, turnedBy(view, settings.turn ?? 0));
    };
    const frame = frameAt(time);
    if (shutter === 0 || samples === 1) return frame;
    if (sceneAt(scene, time + shutter) === scene && !frame.materials.some(usesTime)) return frame;
    const count = Math.min(samples, MOST_MOMENTS);
    return {
      ...frame,
      moments: Array.from({ length: count }, (_, i) => frameAt(time + (shutter * (i + 0.5)) / count)),
    };
  }

  private frameOf(scene: Scene, keys: Parsed['keys'], settings: Settings, view: ResolvedCamera): Frame {
    const { layout, materialUsers, owners } = this.layOut(scene);
    const pictures = scene.assets?.pictures;
    const { materials, textures, emitters } = this.materials(materialUsers, scene.materials, pictures);
    const origin = this.keep.origin(originOf(view));
    const camera = checkPrecision(prepareCamera(view, layout.bounds, settings.size[1], origin), 'camera');
    const cuts = this.keep.cuts(keys.sections.map(({ point, normal }) => planeOf(point, normal)));
    const patchesOf = (limit: number): Lighting['lights'] => this.patches(layout, emitters, limit, cuts);
    const basis = settings.method === 'radiosity' ? SOLVED_VIEW : basisOf(sub(view.target, view.position), view.up);
    const { studio, ...lighting } = prepareLighting(keys, patchesOf, basis, origin);
    const panorama = this.keep.panorama(panoramaOf(keys, studio, materials, pictures, polishOf(settings)));
    const current = this.materialsAt(materials, settings.time);
    const lit = JSON.stringify([keys.lights, keys.environment, studio, keys.sections]);
    return {
      stage: this.stage(layout, current, textures, panorama, lit),
      settings,
      run: { first: 0, count: settings.samples, selective: false },
      sections: this.keep.sections(keys.sections.map(({ point, normal }) => planeOf(sub(point, origin), normal))),
      camera,
      lighting: this.keep.lighting(settings.method === 'path' ? withoutPatches(lighting) : lighting),
      panorama,
      meshes: this.keep.meshes(layout.meshes),
      materials: current,
      textures,
      instances: this.instances(layout, origin),
      strokes: this.strokes(layout, materials, origin, this.keep.edges(edgeStyleOf(settings, lighting))),
      selections: this.selections(scene.objects, owners, this.keep.selected(SELECTIONS.map((key) => settings[key]))),
      origin,
    };
  }

  /** The source of each instance of the last frame. */
  get owners(): readonly Placed[] {
    return this.laidOut?.owners ?? [];
  }

  /** The camera that `prepare` uses, before its `turn`. Put into the scene, it gives the same picture. */
  resolveCamera(scene: Scene, overrides: RenderSettings = {}): ResolvedCamera {
    const written = this.check(scene, overrides);
    return this.survey(scene, written, this.posedAt(scene, written.settings.time), overrides).view;
  }

  /** Where everything is at the scene's time, and what each instance comes from. */
  contentsOf(scene: Scene): LaidOut {
    return this.layOut(this.posedAt(scene, this.check(scene, {}).settings.time));
  }

  private check(scene: Scene, overrides: RenderSettings): Parsed {
    const parsed = parse(scene, overrides);
    // Objects are checked as they are written, before any is moved.
    this.restingLayout(scene);
    return parsed;
  }

  /** While the time stands still, the objects keep their identity. */
  private posedAt(scene: Scene, time: number): Scene {
    const posed = sceneAt(scene, time);
    const causes = [scene.objects, scene.materials, scene.animation, scene.assets, time];
    if (!this.posed || !sameItems(causes, this.posed.causes)) this.posed = { causes, scene: posed };
    return { ...posed, objects: this.posed.scene.objects, materials: this.posed.scene.materials };
  }

  /** The view frames the whole animation, so that it holds still while things move. */
  private survey(scene: Scene, written: Parsed, posed: Scene, overrides: RenderSettings) {
    const { keys, settings } = sameKeys(scene, posed) ? written : parse(posed, overrides);
    if (keys.camera) checkCamera(keys.camera);
    for (const [i, light] of (keys.lights ?? []).entries()) checkLight(light, `lights[${i}]`);
    const camera = this.keep.camera(keys.camera ?? cameraSchema.parse({}));
    const resting = this.restingLayout(scene);
    if (!camera.position) resting.swept ??= sweptLayout(scene, resting.layout);
    const layout = (!camera.position && resting.swept) || resting.layout;
    const aspect = settings.size[0] / settings.size[1];
    const view = this.framed(camera, layout, aspect);
    const circles = settings.turn !== undefined && !camera.position;
    return { keys, settings, view: circles ? this.framedAllRound(view, camera, layout, aspect) : view };
  }

  private restingLayout(scene: Scene): Resting {
    const causes = [scene.objects, scene.animation, scene.assets];
    if (!this.resting || !sameItems(causes, this.resting.causes))
      this.resting = { causes, layout: this.layOut(scene).layout };
    return this.resting;
  }

  private layOut(scene: Scene): LaidOut {
    const { objects, assets } = scene;
    if (!this.laidOut || this.laidOut.objects !== objects || this.laidOut.assets !== assets) {
      const { layout, ...sources } = blamingSource(scene, () => layOut(flatten(scene)));
      this.laidOut = { objects, assets, layout: this.keep.layout(layout), ...sources };
    }
    return this.laidOut;
  }
}

function parse(scene: Scene, overrides: RenderSettings): Parsed {
  return { keys: parseWith(sceneSchema, withoutLongLists(scene), ''), settings: settingsOf(scene.render, overrides) };
}

/** Whether posing left alone all that `parse` reads. */
function sameKeys(scene: Scene, { objects: _, materials: _posed, ...keys }: Scene): boolean {
  return Object.entries(keys).every(([key, value]) => value === scene[key as keyof Scene]);
}

/** Objects, materials and tracks are checked one by one, when they are new. */
function withoutLongLists(scene: Scene): Scene {
  if (typeof scene !== 'object' || scene === null) throw new InputError('a scene must be an object');
  const { assets: _, animation: _tracks, objects, materials, ...rest } = scene;
  return {
    ...rest,
    objects: Array.isArray(objects) ? [] : objects,
    materials: materials?.constructor === Object ? {} : materials,
  };
}

export function settingsOf(render: RenderSettings | undefined, overrides: RenderSettings): Settings {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const { show, ...rest } = parseWith(settingsSchema, { ...render, ...Object.fromEntries(given) }, '');
  const settings: Settings = {
    ...rest,
    ...((show === 'patches' || show === 'unshot') && { method: 'radiosity' }),
    samples: samplesOf(rest),
    ...((show === 'overdraw' || show === 'tiles') && { method: 'raster' }),
    ...(show === 'bvh' && { method: 'trace' }),
    show: show === 'range' ? 'color' : show === 'overdraw' || show === 'bvh' ? 'cost' : show,
    marksRange: show === 'range',
  };
  if (settings.solver !== 'shooting' && (settings.patches ?? 0) > MAX_GATHERED_PATCHES) {
    const reason = `must be at most ${MAX_GATHERED_PATCHES} for the ${settings.solver} solver, not ${settings.patches}`;
    throw new InputError(reason, { at: 'patches' });
  }
  if (settings.method === 'path' && settings.show === 'color' && settings.noise > 0 && settings.filter !== 'box') {
    throw new InputError(`needs the box filter, not "${settings.filter}"`, { at: 'noise' });
  }
  // A mean of depths, normals or ids describes no surface.
  return ['color', 'uv', 'albedo'].includes(settings.show) ? settings : { ...settings, ...AT_CENTRES };
}

/** The path tracer takes the emitters themselves. */
function withoutPatches(lighting: Lighting): Lighting {
  return { ...lighting, lights: lighting.lights.filter(({ kind }) => kind !== 'patch') };
}

function planeOf(point: Vec3, outward: Vec3): Plane {
  return [...negate(unit(outward)), dot(unit(outward), point)];
}

function prepareMaterials(
  users: readonly Placed[],
  named: Scene['materials'],
  pictures: Assets['pictures'],
  textures: Map<PreparedTexture, number>,
): PreparedMaterial[] {
  for (const [name, material] of Object.entries(named ?? {})) {
    const at = `materials.${name}`;
    if (typeof material !== 'object' || material === null) throw new InputError('must be an object', { at });
    checkMaterial(material, at);
  }
  return users.map(({ material, materialName, path }) =>
    prepareMaterial(
      materialName === undefined ? material : namedMaterial(named, materialName, path),
      materialName === undefined ? `${path}.material` : `materials.${materialName}`,
      pictures,
      textures,
    ),
  );
}
