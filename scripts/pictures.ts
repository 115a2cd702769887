// Remakes the pictures of the README and the guide from the demo, which is written to FOLDER and kept, if one is given.
//   npm run pictures [FOLDER]
import { chromium, type Page } from '@playwright/test';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Project } from '../src-main/project/project';
import { sum } from '../src-shared/statistics';
import { LAUNCH_OPTIONS } from '../tests/support/chromium.js';
import { cliJson } from '../tests/support/cli';
import { startServer } from '../tests/support/server';

const IMAGES = resolve(import.meta.dirname, '../docs/images');
/** A frame with traffic in the middle of the junction, as the window counts them. */
const FRAME = 43;

async function settled(page: Page): Promise<void> {
  await page.waitForTimeout(1000);
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached', timeout: 120_000 });
}

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

async function goToFrame(page: Page): Promise<void> {
  await page.getByRole('textbox', { name: 'Frame' }).fill(String(FRAME));
  await press(page, 'Enter');
}

/** Of the moving tracks of a class, the one with the most points. */
function clearest(project: string, name: string): Promise<string> {
  return Project.read(project, ({ labels }) => {
    const tracks = labels.tracks('working').filter((track) => track.class === name && track.motion === 'dynamic');
    const points = tracks.map(({ boxes }) => sum(boxes.map((box) => box.points ?? 0)));
    return tracks[points.indexOf(Math.max(...points))].id;
  });
}

async function zoom(page: Page, region: string, wheel: number): Promise<void> {
  await page.getByRole('region', { name: region, exact: true }).hover();
  await page.mouse.wheel(0, wheel);
}

async function save(page: Page, name: string): Promise<void> {
  await page.mouse.move(400, 20);
  await settled(page);
  await page.screenshot({ path: join(IMAGES, name) });
}

const kept = process.argv[2] && resolve(process.argv[2]);
const cwd = kept || mkdtempSync(join(tmpdir(), 'gridtruth-pictures-'));
const project = join(cwd, 'demo.gridtruth');
mkdirSync(cwd, { recursive: true });
if (!existsSync(join(cwd, 'demo'))) await cliJson(['demo', 'demo'], { cwd });
if (!existsSync(project)) await cliJson(['run', 'demo', '--project', project], { cwd });
const van = await clearest(project, 'van');

const server = await startServer({ cwd, project });
const browser = await chromium.launch(LAUNCH_OPTIONS);
try {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  await page.goto(server.url);
  await page.getByRole('button', { name: 'Reset the layout' }).click();
  await goToFrame(page);
  await settled(page);
  await page.getByRole('region', { name: 'Scene' }).locator(`[data-track="${van}"]`).click();
  await press(page, 'l', 'l', '+', '+', '+', '+');
  await zoom(page, '3D view', 450);
  await save(page, 'review.png');

  await page.setViewportSize({ width: 1440, height: 810 });
  await press(page, 'g', 'Shift+L');
  await save(page, 'all-frames.png');
} finally {
  await browser.close();
  await server.stop();
  if (!kept) rmSync(cwd, { recursive: true });
}
