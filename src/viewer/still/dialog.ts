import type { ImageFormat } from '../../formats/encode.ts';
import { openStillFile } from '../../formats/still-file.ts';
import type { Vec2 } from '../../geometry/vec3.ts';
import type { Renderer } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import { MAX_PICTURE_SIDE, settingsSchema } from '../../scene/schema/settings.ts';
import { checkStill, renderStrips, type StillOptions } from '../../still.ts';
import { download } from '../dom.ts';
import { element, row } from './fields.ts';
import { SizeFields } from './size-fields.ts';

interface Subject {
  readonly name: string;
  readonly scene: Scene;
  renderer(): Renderer;
  /** The picture now waits for its turn on the renderer. */
  onQueued(): void;
  onWarnings(lines: readonly string[]): void;
}

const FORMATS = { png: 'PNG', jpg: 'JPEG', webp: 'WebP', exr: 'OpenEXR', hdr: 'Radiance HDR' };
const WITH_ALPHA: readonly ImageFormat[] = ['png', 'webp', 'exr'];

const ownSize = ({ render }: Scene): Vec2 => settingsSchema.shape.size.parse(render?.size);

/** Asks what picture to save, and shows how that goes. Closing it cancels. */
export class StillDialog {
  private readonly size = new SizeFields();
  private readonly format = element(
    'select',
    {},
    ...Object.entries(FORMATS).map(([key, name]) => new Option(name, key)),
  );
  private readonly transparent = element('input', { type: 'checkbox' });
  private readonly fields = element('fieldset');
  private readonly progress = element('progress', { value: 0 });
  private readonly status = element('p', { role: 'status' });
  private readonly button = element('button', { type: 'submit', className: 'primary' }, 'Save');
  private readonly dialog = element('dialog', { className: 'controls saving', ariaLabel: 'Save picture' });
  private subject?: Subject;
  private job?: AbortController;

  constructor() {
    const { dialog, fields } = this;
    const cancel = element('button', { type: 'button' }, 'Cancel');
    const title = element('h2', {}, 'Save picture');
    const form = element(
      'form',
      {},
      title,
      fields,
      this.progress,
      this.status,
      element('div', {}, cancel, this.button),
    );
    fields.append(...this.size.rows, row('Format', this.format), row('Transparent background', this.transparent));
    document.body.appendChild(dialog).append(form);
    dialog.addEventListener('close', () => this.job?.abort());
    cancel.addEventListener('click', () => dialog.close());
    form.addEventListener('input', () => this.review());
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      if (this.subject && this.size.value) void this.save(this.subject, this.size.value);
    });
  }

  open(subject: Subject): void {
    this.subject = subject;
    this.size.offer(ownSize(subject.scene));
    this.review();
    this.dialog.showModal();
  }

  private get chosenFormat(): ImageFormat {
    return this.format.value as ImageFormat;
  }

  /** A scene that resamples its picture does so by the same factor at any size. */
  private optionsFor(scene: Scene, size: Vec2): StillOptions {
    const [own, resize] = [ownSize(scene), scene.render?.resize];
    const scaled = (side: number, axis: number): number => Math.max(Math.round((side * size[axis]) / own[axis]), 1);
    const transparent = this.transparent.checked && !this.transparent.disabled;
    return { size, transparent, resize: resize && [scaled(resize[0], 0), scaled(resize[1], 1)] };
  }

  /** Says what the choices will give, or why they cannot be saved. */
  private review(): void {
    if (!this.subject) return;
    const [{ scene }, size] = [this.subject, this.size.value];
    this.fields.disabled = false;
    this.transparent.disabled = !WITH_ALPHA.includes(this.chosenFormat);
    this.button.disabled = true;
    try {
      if (!size) throw new Error(`Width and height are whole numbers from 1 to ${MAX_PICTURE_SIDE}.`);
      const saved = checkStill(scene, this.chosenFormat, this.optionsFor(scene, size));
      this.report(0, saved.join() === size.join() ? '' : `The scene's settings make this ${saved.join(' × ')}.`);
      this.button.disabled = false;
    } catch (error) {
      this.report(0, (error as Error).message);
    }
  }

  private async save(subject: Subject, size: Vec2): Promise<void> {
    this.job = new AbortController();
    const { signal } = this.job;
    const format = this.chosenFormat;
    const start = performance.now();
    const onProgress = (done: number): void => {
      const seconds = Math.ceil(((performance.now() - start) / 1000) * (1 / done - 1));
      if (done > 0 && !signal.aborted) this.report(done, done < 1 ? `${seconds} s left` : 'Writing…');
    };
    this.fields.disabled = this.button.disabled = true;
    this.report(0, 'Drawing…');
    try {
      const file = await drawFile(subject, format, { ...this.optionsFor(subject.scene, size), signal, onProgress });
      signal.throwIfAborted();
      download(`${subject.name}.${format}`, file);
      this.dialog.close();
    } catch (error) {
      if (signal.aborted) return;
      this.review();
      this.report(0, (error as Error).message);
    }
  }

  private report(done: number, words: string): void {
    this.progress.value = done;
    this.status.textContent = words;
  }
}

/** The browser may keep the finished parts on disk. */
async function drawFile(subject: Subject, format: ImageFormat, options: StillOptions): Promise<Blob> {
  const parts: Blob[] = [];
  const add = await openStillFile(format, checkStill(subject.scene, format, options), async (bytes) => {
    parts.push(new Blob([bytes]));
    // Lets the page paint, and hear a cancellation. A hidden page needs neither, and its timers are slow.
    if (!document.hidden) await new Promise((resolve) => setTimeout(resolve));
    options.signal?.throwIfAborted();
  });
  const drawing = renderStrips(subject.renderer(), subject.scene, add, options);
  subject.onQueued();
  const { warnings } = await drawing;
  if (warnings?.length) subject.onWarnings(warnings);
  return new Blob(parts);
}
