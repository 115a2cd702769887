import { app, dialog, ipcMain, Menu, protocol, type BrowserWindow } from 'electron';
import { resolve } from 'node:path';
import { PROJECT_EXTENSION } from '../src-shared/api/project';
import { messageOf } from '../src-shared/errors';
import { createHandler } from './api/handler';
import { DROP_CHANNEL } from './desktop/channels';
import { askForPath } from './desktop/dialogs';
import { buildMenu, menuStateOf } from './desktop/menu';
import { confineBrowser, openWindow, SCHEME } from './desktop/window';
import { userFolders } from './installation';
import { Session } from './session/session';

let window: BrowserWindow | undefined;
const session: Session = new Session({
  dialog: async (request) => window && askForPath(window, request, session.projectPath),
});

/** The project that the app was started with, if any. */
function pathArgument(): string | undefined {
  const path = process.argv.slice(1).find((argument) => argument.endsWith(PROJECT_EXTENSION));
  return path && resolve(path);
}

/** For a path that the user gave from outside the page. */
function offer(path: string): void {
  session.paths.allow(path);
  session.emit({ type: 'open', path });
}

function keepMenuAndTaskbarCurrent(shown: BrowserWindow): void {
  let built = '';
  session.subscribe((event) => {
    if (shown.isDestroyed()) return;
    if (event.type === 'progress') shown.setProgressBar(event.job.fraction);
    if (event.type !== 'state') return;
    const state = menuStateOf(event.state);
    if (JSON.stringify(state) === built) return;
    built = JSON.stringify(state);
    if (!state.running) shown.setProgressBar(-1);
    Menu.setApplicationMenu(buildMenu(state, (command) => session.emit(command)));
  });
}

async function start(): Promise<void> {
  let first = pathArgument();
  app.on('open-file', (event, path) => {
    event.preventDefault();
    if (window) offer(path);
    else first = path;
  });
  await app.whenReady();
  confineBrowser();
  const handler = createHandler(session);
  protocol.handle(SCHEME, (request) => handler.fetch(request));
  ipcMain.on(DROP_CHANNEL, (_event, path: string) => offer(path));

  const failure = first && (await session.open(first).then(() => '', messageOf));
  const shown = (window = openWindow());
  keepMenuAndTaskbarCurrent(shown);
  if (failure)
    void dialog.showMessageBox(shown, { type: 'error', message: 'The project did not open', detail: failure });

  app.on('second-instance', (_event, _argv, _folder, data) => {
    const { path } = data as { path?: string };
    if (shown.isMinimized()) shown.restore();
    shown.focus();
    if (path) offer(path);
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void session.close().finally(() => app.exit());
  });
}

app.setPath('userData', userFolders().state);
// Without a usable GPU the scene is drawn in software. That is unsafe only for foreign pages, and none is ever loaded.
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);

// A second start hands its project to the first window.
if (!app.requestSingleInstanceLock({ path: pathArgument() })) app.exit();
else {
  start().catch((error) => {
    console.error(messageOf(error));
    app.exit(1);
  });
}
