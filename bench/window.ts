// How quick the window is without a GPU. Projects are made in FOLDER and kept there, if one is given.
//   [GRIDTRUTH_RECORDINGS=…] npm run bench:window [FOLDER]
import { chromium, type Page } from '@playwright/test';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quantile } from '../src-shared/statistics';
import { LAUNCH_OPTIONS } from '../tests/support/chromium.js';
import { startServer } from '../tests/support/server';
import { orbit } from './window/orbit';
import { longProject, usualProject } from './window/projects';

/** Milliseconds at the 95th percentile. */
const TARGETS = {
  Open: 2000,
  'Frame step': 100,
  'Frame step, a track selected': 100,
  'Edit, until shown': 50,
  'Edit, until stored and redrawn': 50,
  'Edit, until “Saved” shows': 50,
};
/** Milliseconds between pictures: ten a second. */
const ORBIT_TARGET = 100;
const [OPENINGS, STEPS, EDITS] = [5, 40, 100];
/** Milliseconds between keys: a brisk reviewer. */
const PACE = 250;

/** Milliseconds from an event. */
interface Lap {
  /** Until its result has been painted, and the project has confirmed any change. */
  done: number;
  /** Until the header has been painted too with the word "Saved". */
  announced: number;
}

/** Runs in the page: the Lap of the next event of a type. */
const STOPWATCH = `(type) => {
  const status = document.querySelector('[aria-label=Saving]');
  const isSaved = () => status.textContent.trim() === 'Saved';
  window.lap = new Promise((resolve) =>
    addEventListener(type, async ({ timeStamp }) => {
      let [drawn, confirmed] = [0, 0];
      const observer = new MutationObserver(() => (confirmed = performance.now()));
      observer.observe(status, { subtree: true, childList: true, characterData: true });
      for (let last = false; !last; ) {
        await new Promise(requestAnimationFrame);
        const isReady = document.querySelector('[aria-label=Scene][aria-busy=false]');
        last = isReady && isSaved();
        await new Promise((painted) => setTimeout(painted));
        drawn = isReady ? drawn || performance.now() : 0;
      }
      observer.disconnect();
      resolve({ done: Math.max(drawn, confirmed) - timeStamp, announced: performance.now() - timeStamp });
    }, { once: true }),
  );
}`;

/** Runs in the page. Playwright's own waits poll too seldom, or need the `eval` that the window's policy forbids. */
const SCENE_DRAWN = `(async () => {
  while (!document.querySelector('[aria-label=Scene][aria-busy=false]')) await new Promise(requestAnimationFrame);
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
})()`;

async function timed(page: Page, type: string, count: number, act: (i: number) => Promise<unknown>): Promise<Lap[]> {
  const times: Lap[] = [];
  for (let i = 0; i < count; i++) {
    await page.waitForTimeout(PACE);
    await page.evaluate(`(${STOPWATCH})('${type}')`);
    await act(i);
    times.push(await page.evaluate<Lap>('window.lap'));
  }
  return times;
}

async function measure(page: Page, folder: string, project: string): Promise<Record<keyof typeof TARGETS, number[]>> {
  const openings: number[] = [];
  const ready = page.locator('[aria-label=Scene][aria-busy=false]');
  for (;;) {
    // A new server each time, so that nothing of the project is in memory.
    const server = await startServer({ cwd: folder, allow: [process.env.GRIDTRUTH_RECORDINGS ?? folder] });
    try {
      await page.goto(server.url);
      await page.getByText('Try the demo').waitFor();
      const start = performance.now();
      await server.api.call('project/open', { path: project });
      await page.evaluate(SCENE_DRAWN);
      if (openings.push(performance.now() - start) < OPENINGS) continue;

      const steps = await timed(page, 'keydown', STEPS, () => page.keyboard.press('ArrowRight'));
      await page.keyboard.press('Enter');
      await page.keyboard.press('Home');
      await ready.waitFor();
      const selected = await timed(page, 'keydown', STEPS, () => page.keyboard.press('ArrowRight'));
      await page.keyboard.press('Home');
      // A nudge shows when its key goes down, and is saved when it comes up.
      const nudge = (i: number) => page.keyboard.press('wdsa'[i % 4], { delay: 80 });
      const [shown, saved] = [await timed(page, 'keydown', EDITS, nudge), await timed(page, 'keyup', EDITS, nudge)];
      const done = (laps: Lap[]) => laps.map((lap) => lap.done);
      return {
        Open: openings,
        'Frame step': done(steps),
        'Frame step, a track selected': done(selected),
        'Edit, until shown': done(shown),
        'Edit, until stored and redrawn': done(saved),
        'Edit, until “Saved” shows': saved.map((lap) => lap.announced),
      };
    } finally {
      await server.stop();
    }
  }
}

function printRow(project: string, what: string, times: number[], target: number): void {
  const figures = [0.5, 0.95].map((share) => Math.round(quantile(times, share)));
  console.log(`| ${[project, what, ...figures, target].join(' | ')} |`);
}

/** The 3D view: how fast it turns, and what it adds to a step when it is shown and when it is folded. */
async function measureSpace(page: Page, folder: string): Promise<void> {
  const { name, path } = await usualProject(folder, 'kitti-0005');
  const server = await startServer({ cwd: folder, project: path });
  const printOrbit = async (what: string): Promise<void> => {
    const { times, points, allPoints } = await orbit(page);
    printRow(name, `${what}, ${points} of ${allPoints} points`, times, ORBIT_TARGET);
  };
  const printSteps = async (what: string): Promise<void> => {
    const laps = await timed(page, 'keydown', STEPS, () => page.keyboard.press('ArrowRight'));
    printRow(
      name,
      what,
      laps.map((lap) => lap.done),
      TARGETS['Frame step'],
    );
  };
  try {
    await page.goto(server.url);
    await printOrbit('Orbiting');
    await page.keyboard.press('z');
    await printOrbit('Orbiting in the whole window');
    await page.keyboard.press('z');
    await printSteps('Frame step, 3D view shown');
    // The bird's-eye view keeps its size, so that the two rows differ only by the 3D view.
    const scene = await page.locator('[data-pane=birds-eye]').boundingBox();
    await page
      .locator('[data-pane=birds-eye]')
      .evaluate((pane, width) => (pane.style.maxWidth = `${width}px`), scene?.width);
    await page.getByRole('button', { name: 'Fold 3D view' }).click();
    await printSteps('Frame step, 3D view folded');
  } finally {
    await server.api.call('app/saveLayout', { sizes: {}, folded: {} });
    await server.stop();
  }
}

const kept = process.argv[2] && resolve(process.argv[2]);
const folder = kept || mkdtempSync(join(tmpdir(), 'gridtruth-bench-'));
mkdirSync(folder, { recursive: true });
const browser = await chromium.launch(LAUNCH_OPTIONS);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  console.log('| Project | What | Median, ms | 95th percentile, ms | Target, ms |\n|---|---|--:|--:|--:|');
  await measureSpace(page, folder);
  for (const make of [usualProject, longProject]) {
    const { name, path } = await make(folder);
    for (const [what, times] of Object.entries(await measure(page, folder, path))) {
      printRow(name, what, times, TARGETS[what as keyof typeof TARGETS]);
    }
  }
} finally {
  await browser.close();
  if (!kept) rmSync(folder, { recursive: true });
}
