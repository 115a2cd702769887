import { ipcRenderer, webUtils } from 'electron';
import { DROP_CHANNEL } from './desktop/channels';

// The page gets nothing from here. Only a drop by the user's own hand makes a path one that routes will take.
declare function addEventListener(type: string, listener: (event: DragEvent) => void, capture: boolean): void;

interface DragEvent extends Event {
  dataTransfer: { types: string[]; files: (File & { path?: string })[] };
}

addEventListener('dragover', (event) => event.dataTransfer.types.includes('Files') && event.preventDefault(), true);

addEventListener(
  'drop',
  (event) => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    // Before Electron 29 the path was a property of the file.
    const path = webUtils ? webUtils.getPathForFile(file) : file.path;
    if (event.isTrusted && path) ipcRenderer.send(DROP_CHANNEL, path);
  },
  true,
);
