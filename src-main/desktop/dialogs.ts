import { dialog, type BrowserWindow } from 'electron';
import { basename } from 'node:path';
import type { PathRequest } from '../../src-shared/api/app';

export async function askForPath(window: BrowserWindow, request: PathRequest): Promise<string | undefined> {
  const { kind, title, name, extensions } = request;
  const filters = extensions && [
    { name: extensions.map((extension) => `.${extension}`).join(', '), extensions },
    { name: 'All files', extensions: ['*'] },
  ];
  if (kind === 'save') {
    const options = { title, filters, ...(name && { defaultPath: basename(name) }) };
    const { canceled, filePath } = await dialog.showSaveDialog(window, options);
    return canceled ? undefined : filePath;
  }
  const properties = kind === 'folder' ? (['openDirectory', 'createDirectory'] as const) : (['openFile'] as const);
  const { canceled, filePaths } = await dialog.showOpenDialog(window, { title, filters, properties: [...properties] });
  return canceled ? undefined : filePaths[0];
}
