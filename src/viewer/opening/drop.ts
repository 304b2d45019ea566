import { byId } from '../dom.ts';

type Files = Record<string, File>;
type Named = [path: string, file: File];

/** The first scene opens, and a folder is listed in whatever order its disk likes. */
const byName = (files: Named[]): Files => Object.fromEntries(files.toSorted(([a], [b]) => a.localeCompare(b, 'en')));

/** Hears of files that are dropped on the page or picked, by their paths. */
export function watchFiles(onFiles: (files: Promise<Files>) => void): void {
  for (const id of ['files', 'folder']) {
    const input = byId(id, HTMLInputElement);
    byId(`pick-${id}`, HTMLButtonElement).addEventListener('click', () => input.click());
    input.addEventListener('change', () => {
      const picked = [...(input.files ?? [])].map((file): Named => [file.webkitRelativePath || file.name, file]);
      if (picked.length > 0) onFiles(Promise.resolve(byName(picked)));
      // The same files can then be picked again.
      input.value = '';
    });
  }

  const hold = (event: DragEvent, isOver: boolean): boolean => {
    if (!event.dataTransfer?.types.includes('Files')) return false;
    event.preventDefault();
    document.body.classList.toggle('dropping', isOver);
    return true;
  };
  addEventListener('dragover', (event) => hold(event, true));
  addEventListener('dragleave', (event) => hold(event, event.relatedTarget !== null));
  addEventListener('drop', (event) => {
    if (!hold(event, false)) return;
    byId('gallery', HTMLDialogElement).close();
    const items = [...(event.dataTransfer?.items ?? [])].map(filesIn);
    onFiles(Promise.all(items).then((lists) => byName(lists.flat())));
  });
}

/** An item can be asked only while its event lasts, so nothing here is awaited first. */
async function filesIn(item: DataTransferItem): Promise<Named[]> {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) return filesBelow(entry);
  const file = item.getAsFile();
  return file ? [[file.name, file]] : [];
}

async function filesBelow(entry: FileSystemEntry): Promise<Named[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Named[][] = [];
  // A folder is listed a hundred entries at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(filesBelow))));
  }
}
