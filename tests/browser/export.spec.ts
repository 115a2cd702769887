import type { Page } from '@playwright/test';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/window';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function exportHere(page: Page) {
  await button(page, 'Export…').click();
  await button(page, 'Save here').click();
}

test("exports in a chosen agent's frame, and asks before it replaces a file", async ({
  page,
  serve,
  project,
  folder,
}) => {
  const file = join(folder, 'junction.csv');
  writeFileSync(file, 'mine');
  await serve(project);
  await button(page, 'Export').click();
  await page.getByRole('combobox', { name: 'Frame' }).selectOption('car-1');
  await exportHere(page);
  await button(page, 'Keep it').click();
  expect(readFileSync(file, 'utf8')).toBe('mine');

  await exportHere(page);
  await button(page, 'Replace').click();
  await expect(page.getByText(/Wrote .* in 30 frames, in the frame of car-1/)).toBeVisible();
  expect(readFileSync(file, 'utf8')).toMatch(/^time,track,class.*\n0\.023,/);
  expect(JSON.parse(readFileSync(`${file}.provenance.json`, 'utf8')).frame).toBe('car-1');

  await page.getByRole('combobox', { name: 'Tracks' }).selectOption('accepted');
  await expect(button(page, 'Export…')).toBeDisabled();
  await expect(page.getByText(/no track has been accepted yet/)).toBeVisible();
});

test('shows the boxes and the size of a training set, and writes the classes that are chosen', async ({
  page,
  serve,
  project,
  folder,
}) => {
  await serve(project);
  // As if another window's request had stopped it.
  await page.route(
    '**/api/export/preview',
    (route) => route.fulfill({ contentType: 'application/json', body: 'null' }),
    { times: 1 },
  );
  await button(page, 'Export').click();
  await expect(page.getByText(/^\d+ boxes in 31 frames/)).toBeVisible();
  await page.getByRole('radio', { name: /^OpenPCDet/ }).check();
  await page.getByLabel('One frame in').fill('3');
  await page.getByRole('checkbox', { name: 'pedestrian' }).uncheck();
  await page.getByLabel('Name for car').fill('Vehicle');
  await page.keyboard.press('Enter');
  const promise = page.getByText(/^\d+ boxes in 10 frames, roughly \d+ .B$/);
  await expect(
    page
      .getByRole('row', { name: /^pedestrian/ })
      .getByRole('cell')
      .last(),
  ).toHaveText('–');
  const boxes = parseInt(await promise.innerText());
  await exportHere(page);
  await expect(page.getByText(new RegExp(`Wrote ${boxes} boxes`))).toBeVisible();
  const names = readFileSync(join(folder, 'junction-openpcdet/labels/000009.txt'), 'utf8').match(/[A-Z]\w+/g);
  expect(names).toContain('Vehicle');
  expect(names).not.toContain('Pedestrian');
});

test('an export is still followed after a reload', async ({ page, serve, project, folder }) => {
  await serve(project);
  await button(page, 'Export').click();
  await page.getByRole('radio', { name: /^Grids/ }).check();
  await exportHere(page);
  await expect.poll(() => readdirSync(folder).join()).toMatch(/partial|junction-grids/);
  await page.reload();
  await button(page, 'Export').click();
  await expect(page.getByText(/Wrote the map and the grids/)).toBeVisible();
});

test('a folder format is written whole, in the first agent’s frame', async ({ page, serve, project, folder }) => {
  await serve(project);
  await button(page, 'Export').click();
  await page.getByRole('radio', { name: /^SUSTechPOINTS/ }).check();
  await exportHere(page);
  await expect(page.getByText(/Wrote .* in the frame of roadside/)).toBeVisible();
  expect(readdirSync(join(folder, 'junction-sustech', 'label'))).toHaveLength(30);
});
