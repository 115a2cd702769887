// How quick the window is without a GPU. Projects are made in FOLDER and kept there, if one is given.
//   [GRIDTRUTH_RECORDINGS=…] npm run bench:window [FOLDER]
import { chromium, type Page } from '@playwright/test';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quantile } from '../src-shared/statistics';
import { LAUNCH_OPTIONS } from '../tests/support/chromium.js';
import { startServer } from '../tests/support/server';
import { longProject, usualProject } from './window/projects';

/** Milliseconds at the 95th percentile. */
const TARGETS = {
  Open: 2000,
  'Frame step': 100,
  'Frame step, a track selected': 100,
  'Edit, until shown': 50,
  'Edit, until saved': 50,
};
const [OPENINGS, STEPS, EDITS] = [5, 40, 40];
/** Milliseconds between keys: a brisk reviewer. */
const PACE = 250;

/** Runs in the page: the time from the next event of a type until the window has painted its result. */
const STOPWATCH = `(type) => {
  const busy = () =>
    !document.querySelector('[aria-label=Scene][aria-busy=false]') ||
    document.querySelector('[aria-label=Saving]').textContent.trim() !== 'Saved';
  window.lap = new Promise((resolve) =>
    addEventListener(type, async ({ timeStamp }) => {
      for (let last = false; !last; ) await new Promise((next) => requestAnimationFrame(() => {
        last = !busy();
        setTimeout(next);
      }));
      resolve(performance.now() - timeStamp);
    }, { once: true }),
  );
}`;

/** Runs in the page. Playwright's own waits poll too seldom, or need the `eval` that the window's policy forbids. */
const SCENE_DRAWN = `(async () => {
  while (!document.querySelector('[aria-label=Scene][aria-busy=false]')) await new Promise(requestAnimationFrame);
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
})()`;

async function timed(page: Page, type: string, count: number, act: (i: number) => Promise<unknown>): Promise<number[]> {
  const times: number[] = [];
  for (let i = 0; i < count; i++) {
    await page.waitForTimeout(PACE);
    await page.evaluate(`(${STOPWATCH})('${type}')`);
    await act(i);
    times.push(await page.evaluate<number>('window.lap'));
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
      return {
        Open: openings,
        'Frame step': steps,
        'Frame step, a track selected': selected,
        'Edit, until shown': shown,
        'Edit, until saved': saved,
      };
    } finally {
      await server.stop();
    }
  }
}

const kept = process.argv[2] && resolve(process.argv[2]);
const folder = kept || mkdtempSync(join(tmpdir(), 'gridtruth-bench-'));
mkdirSync(folder, { recursive: true });
const browser = await chromium.launch(LAUNCH_OPTIONS);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  console.log('| Project | What | Median, ms | 95th percentile, ms | Target, ms |\n|---|---|--:|--:|--:|');
  for (const make of [usualProject, longProject]) {
    const { name, path } = await make(folder);
    for (const [what, times] of Object.entries(await measure(page, folder, path))) {
      const figures = [0.5, 0.95].map((share) => Math.round(quantile(times, share)));
      console.log(`| ${[name, what, ...figures, TARGETS[what as keyof typeof TARGETS]].join(' | ')} |`);
    }
  }
} finally {
  await browser.close();
  if (!kept) rmSync(folder, { recursive: true });
}
