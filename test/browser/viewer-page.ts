import { readFile } from 'node:fs/promises';
import { convertIndexedToRgb, decode } from 'fast-png';
import type { Browser, Locator, Page } from 'playwright-core';

const RELOADED = 'the page reloaded';

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** The RGB bytes at a share of the width and of the height. */
  at(x: number, y: number): number[];
}

export interface Visit {
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
  hasTouch?: boolean;
  permissions?: string[];
  webgpu?: boolean;
  /** Runs in the page before its own scripts. */
  first?: () => void;
}

export function pictureOf(png: Uint8Array): Picture {
  const decoded = decode(png);
  const { width, height, palette } = decoded;
  const data = palette ? convertIndexedToRgb(decoded) : decoded.data;
  const channels = palette?.[0].length ?? decoded.channels;
  return {
    width,
    height,
    at(x, y) {
      const start = (Math.floor(y * height) * width + Math.floor(x * width)) * channels;
      return [...data.subarray(start, start + 3)];
    },
  };
}

/** Drives the viewer as a user does, and reads what is on the screen. */
export class ViewerPage {
  /** Console warnings and errors, uncaught exceptions, and reloads. */
  readonly complaints: string[] = [];

  private constructor(readonly page: Page) {
    page.on('console', (message) => {
      if (['warning', 'error'].includes(message.type())) this.complaints.push(message.text());
    });
    page.on('pageerror', (error) => this.complaints.push(error.message));
    page.once('load', () => page.on('load', () => this.complaints.push(RELOADED)));
  }

  static async open(
    browser: Browser,
    address: string,
    { webgpu = true, first, ...options }: Visit = {},
  ): Promise<ViewerPage> {
    const viewer = new ViewerPage(await browser.newPage({ viewport: { width: 680, height: 380 }, ...options }));
    viewer.page.setDefaultTimeout(60_000);
    if (!webgpu) await viewer.page.addInitScript('delete Navigator.prototype.gpu');
    if (first) await viewer.page.addInitScript(first);
    await viewer.page.goto(address);
    await viewer.settle();
    return viewer;
  }

  get canvas(): Locator {
    return this.page.locator('canvas:visible');
  }

  /** Waits until the picture is final. */
  async settle(): Promise<void> {
    await this.page.waitForSelector('#stage[aria-busy="false"]');
  }

  async reload(): Promise<void> {
    await this.page.reload();
    this.complaints.splice(this.complaints.indexOf(RELOADED), 1);
  }

  async picture(): Promise<Picture> {
    await this.settle();
    return pictureOf(await this.canvas.screenshot());
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole('button', { name, exact: true }).click();
  }

  async choose(menu: 'Export' | 'More', item: string): Promise<void> {
    await this.press(menu);
    await this.press(item);
  }

  async openExample(label: string): Promise<void> {
    await this.page.click('#scenes');
    await this.page.locator('#examples').getByRole('button', { name: label, exact: true }).click();
    await this.settle();
  }

  /** The panel's text boxes with this label. */
  box(name: string): Locator {
    return this.page.getByRole('textbox', { name, exact: true }).and(this.page.locator(':not([type=color])'));
  }

  /** Drags from the picture's centre, by shares of its height. */
  async drag(right: number, down: number, button: 'left' | 'right' = 'left'): Promise<void> {
    const box = await this.canvas.boundingBox();
    if (!box) throw new Error('no picture is showing');
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await this.page.mouse.move(x, y);
    await this.page.mouse.down({ button });
    await this.page.mouse.move(x + right * box.height, y + down * box.height, { steps: 3 });
    await this.page.mouse.up({ button });
  }

  async save(): Promise<Picture> {
    await this.choose('Export', 'Picture…');
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press('Save')]);
    return pictureOf(await readFile(await download.path()));
  }
}
