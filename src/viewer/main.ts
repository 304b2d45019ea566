import { platform } from '#platform';
import { encode } from '../formats/encode.ts';
import { createRenderer, type Renderer } from '../renderer.ts';
import type { Scene } from '../scene/scene.ts';
import { withMovedCamera } from './camera.ts';
import { byId, download } from './dom.ts';
import { FramesDialog } from './frames/dialog.ts';
import { Timeline } from './frames/timeline.ts';
import { type Entry, listScenes } from './gallery.ts';
import { watchGestures } from './gestures.ts';
import { FrameLoop } from './loop.ts';
import { ViewPainter } from './painter.ts';
import { Panel } from './panel/panel.ts';
import { Readout } from './readout.ts';
import { Stage, VIEWS, type View } from './stage.ts';
import { Store } from './store.ts';

const readout = new Readout();
const stage = new Stage();
const standingNotices: string[] = [];
const [gpu, cpu] = await Promise.all([findGpu(), createRenderer({ device: 'cpu' })]);

const scene = new Store<Scene>({});
const view = new Store<View>(gpu ? 'gpu' : 'cpu');
const panel = new Panel(byId('panel', HTMLElement), scene);
const timeline = new Timeline(scene);
const framesDialog = new FramesDialog();
const painter = new ViewPainter(scene, view, { gpu, cpu }, stage, readout);
const loop = new FrameLoop(painter, { onBusy: showBusy, onError: (error) => readout.showError(error) });

const entries = listScenes();
const chooser = byId('scenes', HTMLSelectElement);
/** The scene on show, as it was before any edit. */
let opened: { entry: Entry; scene: Scene } | undefined;
let loading: Entry | undefined;

async function findGpu(): Promise<Renderer | undefined> {
  try {
    return await createRenderer({ device: 'gpu' });
  } catch {
    standingNotices.push(`WebGPU is not available here, so the CPU twin draws. ${platform.adapterAdvice}`);
    return undefined;
  }
}

function showBusy(drawing: boolean): void {
  stage.element.ariaBusy = String(drawing || loading !== undefined);
}

function redraw(): void {
  if (opened) loop.invalidate();
}

/** A scene that fails to load leaves the last one in place. */
async function open(entry: Entry): Promise<void> {
  loading = entry;
  showBusy(true);
  readout.showStatus(`Loading ${entry.label}…`);
  const [result] = await Promise.allSettled([entry.load()]);
  if (loading !== entry) return;
  loading = undefined;
  readout.showStatus();

  if (result.status === 'fulfilled') {
    opened = { entry, scene: result.value };
    document.title = `${entry.label} · twinray`;
    readout.showNotices([...standingNotices.splice(0), ...(result.value.assets?.warnings ?? [])]);
    panel.open(result.value);
    timeline.open(result.value);
  } else {
    readout.showError(result.reason);
    showBusy(false);
  }
  chooser.selectedIndex = opened ? entries.indexOf(opened.entry) : -1;
}

async function save(button: HTMLButtonElement): Promise<void> {
  if (!opened) return;
  const name = `${stemOf(opened.entry)}-${view.value}.png`;
  button.disabled = true;
  try {
    download(name, await encode(await painter.still(), 'png'), 'image/png');
  } catch (error) {
    readout.showError(error);
  } finally {
    button.disabled = false;
  }
}

async function saveGeometry(): Promise<void> {
  if (!opened) return;
  const name = stemOf(opened.entry);
  const { exportScene } = await import('../export.ts');
  const { files, warnings } = await exportScene(scene.value, 'glb', { name });
  readout.showNotices([...warnings]);
  download(`${name}.glb`, files[`${name}.glb`], 'model/gltf-binary');
}

function saveFrames(): void {
  if (!opened) return;
  timeline.pause();
  const renderer = view.value === 'cpu' ? cpu : (gpu ?? cpu);
  framesDialog.open({ name: stemOf(opened.entry), scene: scene.value, renderer });
}

function stemOf({ name }: Entry): string {
  return name.replace(/\.\w+$/, '');
}

function connectViewButtons(): void {
  const buttons = [...byId('views', HTMLElement).querySelectorAll('button')];
  const mark = (): void => {
    for (const button of buttons) button.ariaPressed = String(button.value === view.value);
  };
  for (const button of buttons) {
    button.disabled = !gpu && button.value !== 'cpu';
    button.addEventListener('click', () => view.set(VIEWS.find((name) => name === button.value) ?? view.value));
  }
  view.subscribe(mark);
  mark();
}

scene.subscribe(redraw);
scene.subscribe(() => panel.refresh());
view.subscribe(redraw);
stage.onResize(redraw);
watchGestures(
  stage.element,
  () => stage.pictureHeight,
  (move) => {
    try {
      scene.set(withMovedCamera(scene.value, move));
    } catch (error) {
      readout.showError(error);
    }
  },
);

connectViewButtons();
const saveButton = byId('save', HTMLButtonElement);
saveButton.addEventListener('click', () => save(saveButton));
byId('export', HTMLButtonElement).addEventListener('click', () =>
  saveGeometry().catch((error) => readout.showError(error)),
);
byId('frames', HTMLButtonElement).addEventListener('click', saveFrames);
byId('reset', HTMLButtonElement).addEventListener('click', () =>
  scene.set({ ...scene.value, camera: opened?.scene.camera, animation: opened?.scene.animation }),
);
chooser.append(...entries.map(({ label }) => new Option(label)));
chooser.addEventListener('change', () => open(entries[chooser.selectedIndex]));
await open(entries[0]);
