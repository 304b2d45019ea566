import { cameraSchema } from '../../scene/schema/camera.ts';
import { displaySettings } from '../../scene/schema/display-settings.ts';
import { effectSettings } from '../../scene/schema/effect-settings.ts';
import { lineSettings } from '../../scene/schema/line-settings.ts';
import { pathSettings } from '../../scene/schema/path-settings.ts';
import { radiositySettings } from '../../scene/schema/radiosity-settings.ts';
import { samplingSettings } from '../../scene/schema/sampling-settings.ts';
import { sceneSchema } from '../../scene/schema/scene.ts';
import { type RenderSettings, samplesOf, settingsSchema } from '../../scene/schema/settings.ts';
import { timeSettings } from '../../scene/schema/time-settings.ts';
import { byId } from '../dom.ts';
import type { Workbench } from '../workbench.ts';
import { cellAt, sceneCell } from './cells.ts';
import { fieldsOf, only, without } from './fields.ts';
import { addForm, allOf, type FormOptions, type Values } from './form.ts';
import { createGui } from './widgets.ts';

const FOREMOST = ['method', 'samples', 'bounces', 'denoise', 'shadows', 'exposure', 'toneMap', 'style', 'show'];

const GROUPS = {
  Sampling: samplingSettings,
  'Path tracing': pathSettings,
  Radiosity: radiositySettings,
  Display: displaySettings,
  Lines: lineSettings,
  Effects: effectSettings,
  Time: timeSettings,
};

const isListed = (names: unknown): boolean => Array.isArray(names) && names.length > 0;

/** Settings that do nothing until another one is made. */
const NEEDS: Readonly<Record<string, (settings: Values) => unknown>> = {
  shadowSize: ({ shadows }) => shadows,
  patchRays: ({ solver }) => solver === 'shooting',
  hemicube: ({ solver }) => solver !== 'shooting',
  relaxation: ({ solver }) => solver === 'gauss-seidel',
  composite: ({ backdrop }) => backdrop,
  contourColor: ({ contours }) => contours,
  resizeFilter: ({ resize, size }) => resize !== size,
  ditherSize: ({ dither }) => dither === 'ordered' || dither === 'halftone',
  bits: ({ palette }) => palette === 'none',
  paletteSize: ({ palette }) => palette === 'auto',
  edgeAngle: ({ style }) => style !== 'shaded',
  edgeColor: ({ style }) => style !== 'shaded',
  depthCueColor: ({ depthCue }) => depthCue,
  outlineColor: ({ outline }) => isListed(outline),
  outlineWidth: ({ outline }) => isListed(outline),
};

const DEFAULTS = settingsSchema.parse({});

const SETTINGS: FormOptions = {
  implied: (render: RenderSettings) => ({
    ...DEFAULTS,
    samples: samplesOf(render),
    resize: render.size ?? DEFAULTS.size,
  }),
  applies(key, { appliesTo }, settings) {
    const method = settings.show === 'patches' || settings.show === 'unshot' ? 'radiosity' : String(settings.method);
    return (appliesTo?.includes(method) ?? true) && (!NEEDS[key] || Boolean(NEEDS[key](settings)));
  },
};

const CAMERA: FormOptions = {
  applies: (key, _, { projection }) => key !== (projection === 'orthographic' ? 'fov' : 'height'),
};

/** The Render tab: the settings, the surroundings and the camera, all made from the scene's schema. */
export function mountSettings({ scene, tab }: Workbench): void {
  const gui = createGui(byId('tab-render', HTMLElement));
  const root = sceneCell(scene);
  const render = cellAt(root, ['render']);
  const settings = fieldsOf(settingsSchema);
  const others = without(settings, FOREMOST);
  const ungrouped = without(others, Object.values(GROUPS).flatMap(Object.keys));
  const surroundings = sceneSchema.pick({ background: true, environment: true, ambient: true, studio: true });
  const folder = (title: string) => gui.addFolder(title).close();

  const refresh = allOf([
    addForm(gui, render, only(settings, FOREMOST), SETTINGS),
    addForm(folder('Surroundings'), root, fieldsOf(surroundings)),
    addForm(folder('Camera'), cellAt(root, ['camera']), fieldsOf(cameraSchema), CAMERA),
    addForm(folder('Picture'), render, ungrouped, SETTINGS),
    ...Object.entries(GROUPS).map(([title, keys]) =>
      addForm(folder(title), render, only(others, Object.keys(keys)), SETTINGS),
    ),
  ]);
  const follow = (): void => {
    if (tab.value === 'render') refresh();
  };
  scene.subscribe(follow);
  tab.subscribe(follow);
  follow();
}
