import type { Backend, Control } from '../../backend.ts';
import { DeviceError } from '../../errors.ts';
import { compare, DEFAULT_RULE } from '../../image/compare.ts';
import type { Image } from '../../image/image.ts';
import { compareDevices } from '../../parity.ts';
import { loadSolids } from '../../prepare/csg.ts';
import { Preparer } from '../../prepare/prepare.ts';
import { createBackend, type Renderer, rendererOn } from '../../renderer.ts';
import type { Scene } from '../../scene/scene.ts';
import type { RenderSettings } from '../../scene/schema/settings.ts';
import type { Judged } from './exhibit.ts';
import { isParity, type Side, type Sides } from './sides.ts';

type Device = Side['device'];

/** Draws both sides of a comparison, on devices that it opens when they are first needed. One call at a time. */
export class Judge {
  private readonly preparer = new Preparer();
  private readonly devices = new Map<Device, { backend: Backend; renderer: Renderer }>();

  /** A device may have been lost since the last call, so a failure is tried once more on new ones. */
  async judge(scene: Scene, sides: Sides, shared: RenderSettings, control: Control = {}): Promise<Judged> {
    const attempt = (): Promise<Judged> =>
      isParity(sides)
        ? this.judgeDevices(scene, sides, shared, control)
        : this.judgeSettings(scene, sides, shared, control);
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      this.dispose();
      return attempt();
    }
  }

  dispose(): void {
    for (const { renderer } of this.devices.values()) renderer.dispose();
    this.devices.clear();
  }

  private async judgeDevices(scene: Scene, [a, b]: Sides, shared: RenderSettings, control: Control): Promise<Judged> {
    await loadSolids(scene);
    const frame = this.preparer.prepare(scene, { ...shared, ...a.settings });
    const [gpu, cpu] = [await this.device('gpu'), await this.device('cpu')];
    const parity = await compareDevices(gpu.backend, cpu.backend, frame, control);
    const { comparison, rule } = parity;
    return { names: [a.name, b.name], pictures: [parity[a.device], parity[b.device]], comparison, rule };
  }

  private async judgeSettings(scene: Scene, [a, b]: Sides, shared: RenderSettings, control: Control): Promise<Judged> {
    const draw = async ({ device, settings }: Side, start: number): Promise<Image> => {
      const onProgress = (done: number): void => control.onProgress?.(start + done / 2);
      return (await this.device(device)).renderer.render(scene, { ...shared, ...settings, ...control, onProgress });
    };
    const pictures = [await draw(a, 0), await draw(b, 0.5)] as const;
    return { names: [a.name, b.name], pictures, comparison: compare(...pictures), rule: DEFAULT_RULE };
  }

  private async device(kind: Device): Promise<{ backend: Backend; renderer: Renderer }> {
    const known = this.devices.get(kind);
    if (known) return known;
    const backend = await createBackend(kind);
    const device = { backend, renderer: rendererOn(backend) };
    this.devices.set(kind, device);
    return device;
  }
}
