import { app, dialog, type BrowserWindow } from 'electron';
import { basename, dirname, join } from 'node:path';
import type { PathRequest } from '../../src-shared/api/app';

/** Where the last choice was made. */
let lastFolder: string | undefined;

/** Electron opens in Downloads unless it is given a path: this is where the user last was, or else beside `project`. */
export async function askForPath(
  window: BrowserWindow,
  request: PathRequest,
  project?: string,
): Promise<string | undefined> {
  const path = await show(window, request, lastFolder ?? (project ? dirname(project) : app.getPath('home')));
  if (path) lastFolder = dirname(path);
  return path;
}

async function show(window: BrowserWindow, request: PathRequest, folder: string): Promise<string | undefined> {
  const { kind, title, name, extensions } = request;
  const filters = extensions && [
    { name: extensions.map((extension) => `.${extension}`).join(', '), extensions },
    { name: 'All files', extensions: ['*'] },
  ];
  if (kind === 'save') {
    const options = { title, filters, defaultPath: join(folder, basename(name ?? '')) };
    const { canceled, filePath } = await dialog.showSaveDialog(window, options);
    return canceled ? undefined : filePath;
  }
  const properties = kind === 'folder' ? (['openDirectory', 'createDirectory'] as const) : (['openFile'] as const);
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters,
    defaultPath: folder,
    properties: [...properties],
  });
  return canceled ? undefined : filePaths[0];
}
