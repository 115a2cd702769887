import type { Page } from '@playwright/test';
import Papa from 'papaparse';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { clearestCar, onDisk, Reviewer, stored, storedTrack } from './reviewer';
import { expect, sceneReady } from './window';

/** What differs between a browser and the desktop. */
export interface Shell {
  /** Holds the recording, as `junction`. */
  folder: string;
  /** Starts the app on its start screen, first killing the one that runs. */
  start(): Promise<Page>;
  /** Clicks, and answers the dialog that asks for a path with this name in `folder`. */
  answer(click: () => Promise<void>, name: string): Promise<void>;
}

const FRAME = 15;

/** From a folder to an export, with a crash on the way. */
export async function mainPath({ folder, start, answer }: Shell) {
  let user = new Reviewer(await start());
  await answer(() => user.button(/^Open a recording/).click(), 'junction');
  await expect(user.page.getByRole('row', { name: /^roadside/ })).toContainText('30');
  await expect(user.page.getByText(/^4 agents · 3 s/)).toBeVisible();
  await answer(() => user.button('Change…').click(), 'mine.gridtruth');
  await expect(user.page.getByText('mine.gridtruth')).toBeVisible();
  await user.button('Generate labels').click();
  await expect(user.page.getByRole('progressbar', { name: 'Run' })).toBeAttached();
  await user.scene.waitFor({ timeout: 240_000 });

  const project = join(folder, 'mine.gridtruth');
  const generated = stored(project);
  const car = clearestCar(generated);
  const { frames } = onDisk(project, (properties) => properties.get('runIndex'));
  const at = (boxes, frame: number) => boxes.find(({ time }) => Math.abs(time - frames[frame].time) < 1e-3);

  await user.goTo(FRAME);
  await user.select(car.id);
  const place = await user.centreOf(user.box(car.id));
  const shift = 12 / (await user.scale());
  await user.drag(place, { x: 0, y: -12 });
  await user.saved(`Move track ${car.id}`);
  await user.type('Length', '4.75');
  await user.saved(`Resize track ${car.id}`);

  await user.press('x');
  await user.saved(`Split track ${car.id}`);
  const later = await user.selectedId();
  expect(storedTrack(project, later).boxes[0].time).toBe(frames[FRAME].time);
  await user.press('ArrowLeft');
  await user.page.keyboard.down('Shift');
  await user.click(await user.centreOf(user.box(car.id)));
  await user.page.keyboard.up('Shift');
  await user.press('m');
  await user.saved('Merge 2 tracks');
  const merged = await user.selectedId();

  // Deleted and drawn again, it is tracked through the recording; then both are undone.
  await user.press('ArrowRight', 'Shift+Delete');
  await user.draw(place, at(car.boxes, FRAME));
  await expect(user.inspector).toBeVisible();
  const drawn = await user.selectedId();
  await user.saved(`Draw track ${drawn}`);
  for (const frame of [FRAME - 8, FRAME + 8]) {
    const [found, known] = [at(storedTrack(project, drawn).boxes, frame), at(car.boxes, frame)];
    expect(Math.hypot(found.x - known.x, found.y - known.y)).toBeLessThan(1);
  }
  await user.press('Control+z', 'Control+z');
  await user.saved('Merge 2 tracks');

  await user.press('Enter', 'Delete');
  await expect(user.page.getByText(`1 of ${generated.length - 1} accepted`)).toBeVisible();
  await expect(user.page.getByRole('status', { name: 'Saving' })).toHaveText('Saved');

  user = new Reviewer(await start());
  await user.button(/^mine/).click();
  await sceneReady(user.page);
  await expect(user.page.getByText(`1 of ${generated.length - 1} accepted`)).toBeVisible();
  await user.press('Control+z');
  await user.saved(`Accept track ${merged}`);

  await user.button('Export').click();
  await answer(() => user.button('Export…').click(), 'labels.csv');
  await expect(user.page.getByRole('status').filter({ hasText: 'labels.csv' })).toBeVisible();
  const rows = Papa.parse<Record<string, number>>(readFileSync(join(folder, 'labels.csv'), 'utf8'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
  expect(new Set(rows.map((row) => row.track)).size).toBe(generated.length);
  const exported = rows.filter((row) => String(row.track) === merged);
  expect(exported.map((row) => row.length)).toEqual(car.boxes.map(() => 4.75));
  for (const [frame, share] of [
    [FRAME - 10, 0.5],
    [FRAME, 1],
    [FRAME + 5, 0.75],
  ]) {
    expect(at(exported, frame).x).toBeCloseTo(at(car.boxes, frame).x, 2);
    expect(at(exported, frame).y).toBeCloseTo(at(car.boxes, frame).y + share * shift, 2);
  }
}
