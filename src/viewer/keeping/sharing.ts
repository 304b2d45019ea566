import { fileName } from '../../formats/names.ts';
import { download } from '../dom.ts';
import { keysOf, type Opened, stemOf, type Workbench } from '../workbench.ts';
import { argumentsFor, quoted } from './command.ts';
import { writeLink } from './link.ts';
import { outlookOf } from './outlook.ts';

/** The ways to take an edited scene elsewhere. */
export function mountSharing(bench: Workbench): void {
  const { scene, opened, text, view, readout, addMenuItem } = bench;

  function addItem(label: string, action: (file: Opened) => Promise<void>): void {
    addMenuItem('export', label, () => opened.value && action(opened.value));
  }

  async function copy(words: string, confirmation: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(words);
      readout.confirm(confirmation);
    } catch {
      prompt('The browser does not let the page copy. Copy it from here:', words);
    }
  }

  addItem('Scene file', async (file) => {
    const written = (await import('../editor/text.ts')).textOf(keysOf(scene.value), text.value);
    download(`${stemOf(file)}.json`, new TextEncoder().encode(written), 'application/json');
  });

  addItem('Copy link', async ({ source: { kind, path = '' }, scene: { assets } }) => {
    // A link does not tell where a file lies on the sender's disk.
    const origin = { kind, path: kind === 'served' ? fileName(path) : path };
    const hash = await writeLink({ ...origin, ...outlookOf(bench), keys: keysOf(scene.value) });
    const needsFiles = kind !== 'example' && Object.keys({ ...assets?.models, ...assets?.pictures }).length > 0;
    const caveat = needsFiles ? ' It holds no models or pictures, so send those along.' : '';
    await copy(location.origin + location.pathname + hash, `The link is copied.${caveat}`);
  });

  addItem('Copy command', async (file) => {
    const words = argumentsFor({
      file: file.source.path ?? file.name,
      output: `${stemOf(file)}.png`,
      device: view.value === 'cpu' ? 'cpu' : 'gpu',
      written: keysOf(file.scene),
      edited: keysOf(scene.value),
    });
    const folder = {
      example: "twinray's own folder",
      served: 'the folder where you ran view',
      files: 'the folder of your files',
    };
    await copy(
      ['twinray', ...words.map(quoted)].join(' '),
      `The command is copied. Run it in ${folder[file.source.kind]}.`,
    );
  });
}
