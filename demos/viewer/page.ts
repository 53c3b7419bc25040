/** Puts a line of text over the bottom of the canvas, and returns the function that changes it. */
export function createCaption(signal: AbortSignal): (text: string) => void {
  const caption = document.createElement('p');
  caption.role = 'status';
  caption.style.cssText = `position: absolute; inset: auto 0 0; margin: 0; padding: 12px; text-align: center; color: #e8ecf4;
    font: 14px/1.4 system-ui, sans-serif; white-space: pre-line; text-shadow: 0 1px 3px #000; pointer-events: none`;
  caption.textContent =
    'Drop a glTF, OBJ or STL model with its side files, a sprite sheet or an .hdr sky. Or double-click to pick them.';
  document.querySelector('canvas')?.after(caption);
  signal.addEventListener('abort', () => caption.remove());
  return (text) => {
    caption.textContent = text;
  };
}

/** Calls back with the files that are dropped on the page, folders included, or picked after a double click. */
export function onDropped(signal: AbortSignal, receive: (files: File[]) => void): void {
  const picker = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  picker.addEventListener('change', () => picker.files?.length && receive([...picker.files]));
  document.querySelector('canvas')?.addEventListener('dblclick', () => picker.click(), { signal });
  addEventListener('dragover', (event) => event.preventDefault(), { signal });
  addEventListener(
    'drop',
    async (event) => {
      event.preventDefault();
      const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === 'file');
      const files = await Promise.all(
        items.map((item) => {
          const entry = item.webkitGetAsEntry();
          return entry?.isDirectory ? filesIn(entry) : (item.getAsFile() ?? []);
        }),
      );
      if (items.length > 0) receive(files.flat());
    },
    { signal },
  );
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  // A reader returns a large folder in several batches.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesIn))).flat());
  }
}
