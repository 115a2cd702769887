// npm run check:package: builds the unpacked Linux app, and uses it away from the checkout. Needs a display.
import { chromium, expect as quickly, type Page } from '@playwright/test';
import { build, Platform, type Configuration } from 'electron-builder';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { readTable } from '../src-formats/table';
import { cloudOn, transformOn, writeMcap } from '../tests/formats/support/bags';
import { put, shift } from '../tests/formats/support/demo';
import { TEST_ELECTRON_FLAGS } from '../tests/support/chromium.js';
import { startCli } from '../tests/support/cli';
import { callFromPage, drop } from '../tests/support/desktop-page';
import { canTrain, MODEL } from '../tests/support/detector';
import { tracksIn } from '../tests/support/projects';

/** Milliseconds: enough for the demo on a busy machine. */
const PATIENCE = 300_000;
const expect = quickly.configure({ timeout: PATIENCE });
const folder = mkdtempSync(join(tmpdir(), 'gridtruth-package-'));
const app = join(folder, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);

/** Packs with the Electron that ELECTRON_OVERRIDE_DIST_PATH names, if it names one. */
async function pack(): Promise<void> {
  const config: Configuration = parse(readFileSync('electron-builder.yml', 'utf8'));
  config.directories = { ...config.directories, output: folder };
  const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (electronDist) {
    const electronVersion = readFileSync(join(electronDist, 'version'), 'utf8').trim();
    // This fuse came with Electron 29.
    if (parseInt(electronVersion) < 29) delete config.electronFuses?.grantFileProtocolExtraPrivileges;
    Object.assign(config, { electronDist, electronVersion });
  }
  writeFileSync(join(folder, 'config.json'), JSON.stringify(config));
  await build({ targets: Platform.LINUX.createTarget('dir'), config: join(folder, 'config.json'), publish: 'never' });
}

async function useApp(page: Page): Promise<void> {
  const project = join(folder, 'home/projects/demo/demo.gridtruth');
  await page.getByRole('button', { name: 'Try the demo' }).click();
  await expect(page.getByRole('region', { name: 'Scene' })).toHaveAttribute('aria-busy', 'false');

  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('d');
  const edited = async () => (await tracksIn(project)).find((track) => track.edited);
  await expect.poll(edited).toBeDefined();
  const track = await edited();
  const moved = track?.boxes.find((box) => box.keyframe);
  expect((await tracksIn(project, 'generated')).flatMap(({ boxes }) => boxes.map(({ x }) => x))).not.toContain(
    moved?.x,
  );

  // The fuses keep a script from answering a native dialog, but a dropped folder is a chosen one too.
  const out = join(folder, 'out');
  mkdirSync(out);
  await drop(page, out);
  const request = { format: 'csv', path: join(out, 'labels.csv') };
  await expect.poll(async () => (await callFromPage(page, 'export/write', request)).status).toBe(200);
  const table = await readTable(request.path, [['time']]);
  const [time, id, x] = ['time', 'track', 'x'].map((name) => table.column(name) ?? -1);
  const row = table.rows.find(
    (row) => row.text(id) === track?.id && Math.abs(row.number(time) - Number(moved?.time)) < 1e-3,
  );
  expect(row?.number(x)).toBeCloseTo(Number(moved?.x), 3);
}

/** Each needs a WebAssembly file or a thread's script that the bundles do not hold. */
async function readCompressed(page: Page): Promise<void> {
  const out = join(folder, 'out');
  // Noise, so that the bags are large enough to be surveyed on a thread.
  const xyz = Float32Array.from({ length: 600_000 }, () => 20 * Math.random() - 10);
  const clouds = [1, 1.1, 1.2].map((time) => cloudOn('/points', 'lidar', { time, xyz }));
  const messages = [transformOn('/tf_static', 'map', 'lidar', 1, shift(0, 0, 0)), ...clouds];
  put(out, 'laz/0.laz', readFileSync('tests/fixtures/las-1.4.laz'));
  const paths = [join(out, 'laz')];
  for (const compression of ['zstd', 'lz4'] as const)
    paths.push(await writeMcap(out, `${compression}.mcap`, messages, { compression }));
  for (const path of paths) {
    const reply = await callFromPage(page, 'recording/preview', { path });
    expect(reply.status).toBe(200);
    expect(JSON.stringify(reply)).not.toContain('cannot be read');
  }
  const request = { format: 'mcap', path: join(out, 'labels.mcap') };
  expect((await callFromPage(page, 'export/write', request)).status).toBe(200);
}

/** ONNX Runtime is read from the archive, and the trainer from beside it. */
async function useDetector(page: Page): Promise<void> {
  const state = async () => (await callFromPage(page, 'app/state')).reply;
  const detector = join(folder, 'out/town.onnx');
  copyFileSync(MODEL, detector);
  expect((await callFromPage(page, 'run/start', { settings: { detector } })).status).toBe(200);
  await expect.poll(async () => (await state()).job.status).not.toBe('running');
  const { job, project } = await state();
  expect([job.error, project.run.timings.Detector > 0]).toEqual([undefined, true]);

  if (!trains) return;
  const request = { projects: [project.path], out: join(folder, 'out/own.onnx'), steps: 2 };
  expect((await callFromPage(page, 'training/start', request)).status).toBe(200);
  await expect.poll(async () => (await state()).training.status).not.toBe('running');
  expect((await state()).training).toMatchObject({ status: 'done' });
}

const trains = await canTrain('starting the packaged trainer');
await pack();
expect(readdirSync(join(app, 'resources/app.asar.unpacked/trainer/gridtruth_trainer'))).toContain('__main__.py');
const binaries = readdirSync(join(app, 'resources/app.asar.unpacked/node_modules/better-sqlite3/prebuilds'));
expect(binaries).toEqual([`linux-${process.arch}.node`]);

const flags = [
  '--remote-debugging-port=0',
  ...TEST_ELECTRON_FLAGS,
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
// Without its fuses, it would start as a plain Node, or open Node's debugger.
const env = { ELECTRON_RUN_AS_NODE: '1' };
const { child, printed, done } = startCli([...flags, '--inspect=0'], {
  cwd: folder,
  env,
  command: [join(app, 'gridtruth')],
});
try {
  const address = await printed(/ws:\/\/\S+(?=\s)/);
  // Playwright hangs if it connects in the midst of the window's first navigation.
  const targets = async () => (await fetch(new URL('/json/list', address.replace('ws', 'http')))).json();
  await expect.poll(targets).toContainEqual(expect.objectContaining({ url: 'gridtruth://app/', title: 'Gridtruth' }));
  const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts();
  context.setDefaultTimeout(PATIENCE);
  await useApp(context.pages()[0]);
  await readCompressed(context.pages()[0]);
  await useDetector(context.pages()[0]);
} finally {
  child.kill();
  await done;
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
expect((await done).stderr).not.toContain('Debugger listening');
console.log('The unpacked app ran the demo, took an edit, exported it, and ran a model.');
