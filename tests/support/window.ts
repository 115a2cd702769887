import { _electron, test as base, expect, type ElectronApplication, type Page } from '@playwright/test';
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { savedLayout } from '../../src-main/session/saved-layout';
import type { SavedLayout } from '../../src-shared/api/layout';
import { writeDemo } from '../../src-worker/simulator';
import { TEST_ELECTRON_FLAGS } from './chromium.js';
import { cliJson } from './cli';
import { addLatency } from './latency';
import { startServer, type Server } from './server';

export { expect };

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

async function withFolder(use: (folder: string) => Promise<void>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gridtruth-')));
  await use(folder);
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** Uncaught errors, and whatever the content security policy blocks. */
function watchErrors(page: Page, errors: string[]) {
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
}

/** Most tests are about the bird's-eye view and its layers, and would only wait for the 3D view. */
const BIRDS_EYE: SavedLayout = { sizes: { scenes: 90 }, folded: { layers: false, space: true } };

export const DEFAULT_LAYOUT: SavedLayout = { sizes: {}, folded: {} };

interface Fixtures {
  /** What the window remembers when a test with a `project` starts. */
  layout: SavedLayout;
  /** The test's own, and all that the server may use. */
  folder: string;
  /** A copy in `folder` of a project that has been run on `recording`. */
  project: string;
  /** Starts `serve`, and shows it in `page`. */
  serve(project?: string): Promise<Server>;
  /** Starts the real Electron, with a project if one is given. */
  launch(project?: string): Promise<{ electron: ElectronApplication; page: Page }>;
}

/** Fails a test whose page throws. `recording` is three seconds of the demo, written once for all tests. */
export const test = base.extend<Fixtures, { recording: string; firstRun: string }>({
  recording: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    ({}, use) =>
      withFolder(async (folder) => {
        await writeDemo(join(folder, 'junction'), { duration: 3, sparse: true });
        await use(join(folder, 'junction'));
      }),
    { scope: 'worker' },
  ],
  firstRun: [
    ({ recording }, use) =>
      withFolder(async (folder) => {
        await cliJson(['run', recording, '--project', 'junction.gridtruth'], { cwd: folder });
        await use(folder);
      }),
    { scope: 'worker' },
  ],
  // eslint-disable-next-line no-empty-pattern -- as above
  folder: ({}, use) => withFolder(use),
  layout: [BIRDS_EYE, { option: true }],
  async project({ firstRun, folder, layout }, use) {
    cpSync(firstRun, folder, { recursive: true });
    savedLayout(join(folder, 'home', 'state')).write(layout);
    await use(join(folder, 'junction.gridtruth'));
  },
  async serve({ page, folder }, use) {
    const [servers, errors]: [Server[], string[]] = [[], []];
    watchErrors(page, errors);
    await addLatency(page);
    await use(async (project) => {
      const server = await startServer({ cwd: folder, project });
      servers.push(server);
      await page.goto(server.url);
      return server;
    });
    await Promise.all(servers.map((server) => server.kill()));
    expect(errors).toEqual([]);
  },
  async launch({ folder }, use) {
    const [running, errors] = [new Set<ElectronApplication>(), [] as string[]];
    await use(async (project) => {
      const electron = await _electron.launch({
        args: [
          ROOT,
          ...TEST_ELECTRON_FLAGS,
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
          ...(project ? [project] : []),
        ],
        cwd: folder,
        env: { ...process.env, GRIDTRUTH_HOME: join(folder, 'home') },
      });
      running.add(electron.on('close', () => running.delete(electron)));
      const page = await electron.firstWindow({ timeout: 120_000 });
      watchErrors(page, errors);
      return { electron, page };
    });
    await Promise.all([...running].map((electron) => electron.close()));
    expect(errors).toEqual([]);
  },
});

/** Waits until the scene shows all that it should. */
export async function sceneReady(page: Page) {
  await expect(page.getByRole('region', { name: 'Scene' })).toHaveAttribute('aria-busy', 'false');
}

export async function spaceReady(page: Page) {
  // A change is drawn in the next animation frame.
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
  await expect(page.getByRole('region', { name: '3D view' })).toHaveAttribute('aria-busy', 'false');
}

/** Answers the window's own picker by going through `names`; the last is the folder or file to take. */
export async function pick(page: Page, ...names: string[]) {
  const dialog = page.getByRole('dialog').last();
  const choose = dialog.getByRole('button', { name: 'Choose this folder' });
  await dialog.waitFor();
  const wantsFolder = await choose.isVisible();
  for (const name of names) await dialog.getByRole('button', { name, exact: true }).click();
  if (!wantsFolder) return;
  if (names.length > 0) await expect(dialog.getByTitle(names.at(-1)).first()).toBeVisible();
  await choose.click();
}
