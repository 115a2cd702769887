import { BrowserWindow, dialog, session } from 'electron';
import { join } from 'node:path';
import { built, PACKAGE_FOLDER } from '../installation';

export const SCHEME = 'gridtruth';
const HOME = `${SCHEME}://app/`;

/** Milliseconds: a window that crashes again so soon would do so for ever. */
const CRASH_LOOP = 5000;

/** Lets pages have no permission, and reach nothing but the app itself. */
export function confineBrowser(): void {
  const browser = session.defaultSession;
  browser.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  browser.setPermissionCheckHandler(() => false);
  // The spell checker would download dictionaries.
  browser.setSpellCheckerEnabled(false);
  browser.setSpellCheckerLanguages([]);
  const urls = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*', 'file:///*'];
  browser.webRequest.onBeforeRequest({ urls }, (_details, answer) => answer({ cancel: true }));
}

export function openWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Gridtruth',
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    backgroundColor: '#0d1014',
    icon: join(PACKAGE_FOLDER, 'resources', 'icon.png'),
    webPreferences: {
      preload: built('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const page = window.webContents;
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.on('will-navigate', (event, url) => url === HOME || event.preventDefault());
  // Electron shows no question of its own, and would just stay open.
  page.on('will-prevent-unload', (event) => {
    const answer = dialog.showMessageBoxSync(window, {
      type: 'question',
      message: 'Close the window?',
      detail: 'What you last entered has not been saved.',
      buttons: ['Keep editing', 'Discard it'],
      cancelId: 0,
    });
    if (answer === 1) event.preventDefault();
  });

  let crashedAt = -Infinity;
  page.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    const looping = performance.now() - crashedAt < CRASH_LOOP;
    crashedAt = performance.now();
    if (looping)
      dialog.showErrorBox('The window keeps crashing', `Cause: ${reason}. Every saved edit is in the project.`);
    // The project lives in this process, so a new page carries on where the old one stopped.
    setImmediate(() => window.isDestroyed() || (looping ? window.close() : page.reload()));
  });
  void window.loadURL(HOME);
  return window;
}
