import { serveViewer } from '../../src/cli/view/server.ts';
import { launchChromium } from '../../test/browser/chromium.ts';
import { ViewerPage } from '../../test/browser/viewer-page.ts';

/** A 4:3 picture fills the stage. */
const viewport = { width: 1164, height: 720 };

/** The first example, with a ball selected and its formula in the panel. */
export async function photographViewer(): Promise<Uint8Array> {
  const [browser, server] = await Promise.all([launchChromium(), serveViewer(undefined, 0)]);
  try {
    const viewer = await ViewerPage.open(browser, server.address, { viewport });
    await viewer.press('Objects');
    await viewer.page.selectOption('#outline', 'inlay');
    await viewer.settle();
    return await viewer.page.screenshot();
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
