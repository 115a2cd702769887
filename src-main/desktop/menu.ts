import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { AppEvent, AppState, MenuCommand } from '../../src-shared/api/app';

/** All of the state that the menus show. */
export interface MenuState {
  recent: { name: string; path: string }[];
  open: boolean;
  running: boolean;
}

export function menuStateOf({ recent, project, job }: AppState): MenuState {
  return {
    recent: recent.filter(({ found }) => found).map(({ name, path }) => ({ name, path })),
    open: Boolean(project),
    running: job?.status === 'running',
  };
}

export function buildMenu(state: MenuState, emit: (event: AppEvent) => void): Menu {
  const isMac = process.platform === 'darwin';
  const separator: Item = { type: 'separator' };
  const item = (label: string, command: MenuCommand, enabled = true, accelerator?: string): Item => ({
    id: command,
    label,
    enabled,
    accelerator,
    click: () => emit({ type: 'menu', command }),
  });
  // The window handles these keys itself, since in a text field they mean the text.
  const shown = (entry: Item): Item => ({ ...entry, registerAccelerator: false });
  const recent = state.recent.map(({ name, path }): Item => ({
    label: name.replaceAll('&', '&&'),
    click: () => emit({ type: 'open', path }),
  }));

  const file: Item[] = [
    item('Open Recording…', 'open-recording', true, 'CmdOrCtrl+O'),
    item('Open Project…', 'open-project', true, 'CmdOrCtrl+Shift+O'),
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
    item('Open the Demo', 'open-demo'),
    separator,
    item('Generate Labels', 'run', state.open && !state.running),
    item('Train a Detector…', 'train', state.open),
    item('Export…', 'export', state.open, 'CmdOrCtrl+E'),
    separator,
    item('Close Project', 'close-project', state.open, 'CmdOrCtrl+W'),
    ...(isMac ? [] : [{ role: 'quit' } as const]),
  ];
  const edit: Item[] = [
    shown(item('Undo', 'undo', state.open, 'CmdOrCtrl+Z')),
    shown(item('Redo', 'redo', state.open, 'CmdOrCtrl+Shift+Z')),
    separator,
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => shown({ role })),
  ];
  const view: Item[] = [
    shown(item('Commands…', 'palette', state.open, 'CmdOrCtrl+K')),
    separator,
    item('Review', 'review', state.open),
    item('Evaluate', 'evaluate', state.open),
    separator,
    ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role })),
  ];
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Help', submenu: [item('Keyboard Shortcuts', 'shortcuts'), { role: 'about' }] },
  ]);
}
