import type { ElectronApplication } from '@playwright/test';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Project } from '../../src-main/project/project';
import { runCli } from '../support/cli';
import { callFromPage, drop } from '../support/desktop-page';
import { expect, sceneReady, test } from '../support/window';

const choose = (electron: ElectronApplication, id: string) =>
  electron.evaluate(({ Menu }, item) => Menu.getApplicationMenu()?.getMenuItemById(item)?.click(), id);

/** Works across a crash, which Playwright's own page does not. */
const inWindow = (electron: ElectronApplication, code: string) =>
  electron.evaluate(
    ({ BrowserWindow }, script) => BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(script),
    code,
  );

const lastEdit = (project: string) => Project.read(project, ({ labels }) => labels.history().undo);

test('the window is isolated, and reaches nothing but the app', async ({ launch }) => {
  const requests: unknown[] = [];
  const outsider = createServer((request, response) => response.end(String(requests.push(request.url))));
  await once(outsider.listen(0, '127.0.0.1'), 'listening');
  const outside = `http://127.0.0.1:${(outsider.address() as AddressInfo).port}/`;
  const { electron, page } = await launch();
  await page.getByRole('button', { name: 'Try the demo' }).waitFor();

  expect(await page.evaluate(() => ['require', 'process', 'ipcRenderer'].filter((name) => name in window))).toEqual([]);
  const preferences = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await page.evaluate(async () => (await fetch('.')).headers.get('content-security-policy'))).toContain(
    "default-src 'none'",
  );

  expect(await page.evaluate((url) => window.open(url), outside)).toBeNull();
  const refused = electron.evaluate(({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    void webContents.executeJavaScript(`location.href = '${url}'`);
    return new Promise((resolve) => webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
  }, outside);
  expect(await refused).toBe(true);
  const fetched = await electron.evaluate(
    ({ session }, url) => session.defaultSession.fetch(url).then(() => 'answered', String),
    outside,
  );
  expect(fetched).toContain('ERR_BLOCKED_BY_CLIENT');
  expect([electron.windows().length, await inWindow(electron, 'location.href'), requests]).toEqual([
    1,
    'gridtruth://app/',
    [],
  ]);
  outsider.close();
});

test('a path counts only once it was dropped or chosen, and closing takes what is typed', async ({
  launch,
  recording,
  project,
}) => {
  const { electron, page } = await launch();
  await page.getByRole('button', { name: 'Try the demo' }).waitFor();
  expect((await callFromPage(page, 'recording/preview', { path: recording })).status).toBe(403);
  expect((await callFromPage(page, 'project/open', { path: project })).status).toBe(403);

  await drop(page, recording);
  await expect(page.getByText('car-1').first()).toBeVisible();

  await electron.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, project);
  await choose(electron, 'open-project');
  await sceneReady(page);

  // The menu, unlike a click, leaves the focus in the field.
  await page.keyboard.press('ArrowDown');
  await page.getByRole('textbox', { name: 'Length' }).fill('4');
  await choose(electron, 'close-project');
  await page.getByRole('button', { name: 'Try the demo' }).waitFor();
  expect(await lastEdit(project)).toMatch(/^Resize/);
});

test('the menu undoes, closing asks about an entry, and a crashed window comes back', async ({ launch, project }) => {
  const { electron, page } = await launch(project);
  await sceneReady(page);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Delete');
  await expect.poll(() => lastEdit(project)).toMatch(/Delete/);
  await choose(electron, 'undo');
  await expect.poll(() => lastEdit(project)).toBeUndefined();
  await choose(electron, 'redo');
  await expect.poll(() => lastEdit(project)).toMatch(/Delete/);

  await page.keyboard.press('ArrowDown');
  await page.getByRole('textbox', { name: 'Length' }).fill('4');
  // The shell answers this one, so Playwright must not.
  page.on('dialog', () => undefined);
  const question = await electron.evaluate(
    ({ BrowserWindow, dialog }) =>
      new Promise((resolve) => {
        dialog.showMessageBoxSync = (_window, { message, cancelId }) => (resolve(message), cancelId);
        BrowserWindow.getAllWindows()[0].close();
      }),
  );
  expect(question).toBe('Close the window?');

  await electron.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    return new Promise<void>((resolve) => webContents.once('did-finish-load', () => resolve()));
  });
  await expect.poll(() => inWindow(electron, `document.querySelector('[aria-label=Scene]')?.ariaBusy`)).toBe('false');
  expect(await lastEdit(project)).toMatch(/Delete/);

  await electron.close();
  expect(existsSync(`${project}-lock`)).toBe(false);
});

test('`gridtruth PROJECT` hands its project to the window that is open', async ({ launch, folder, project }) => {
  const { page } = await launch();
  await page.getByRole('button', { name: 'Try the demo' }).waitFor();
  expect(await runCli([project], { cwd: folder })).toEqual({ status: 0, stdout: '', stderr: '' });
  await sceneReady(page);
});
