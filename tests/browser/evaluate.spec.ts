import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Patch } from '../../src-shared/api/labels';
import { cliJson } from '../support/cli';
import type { Server } from '../support/server';
import { expect, pick, test } from '../support/window';

const HEADER = 'time,track,class,motion,x,y,z,length,width,height,yaw';

const openTab = (page: Page, name: string) =>
  page.getByRole('banner').getByRole('button', { name, exact: true }).click();
const figure = (page: Page, name: string) => page.getByRole('group', { name, exact: true }).getByRole('definition');
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function change({ api }: Server, patch: Partial<Patch>) {
  const revision = (await api.call('app/state')).project?.history.revision ?? 0;
  await api.call('labels/change', {
    revision,
    patch: { set: 'reference', description: 'Test', put: [], remove: [], ...patch },
  });
}

test('shows the figures that the command line prints, under the chosen rules', async ({ page, serve, project }) => {
  await serve(project);
  await openTab(page, 'Evaluate');
  const byDistance = await cliJson(['evaluate', project]);
  await expect(figure(page, 'F1')).toHaveText(byDistance.moving.f1.toFixed(3));
  await expect(page.getByRole('img', { name: 'Precision and recall' }).locator('path')).toHaveCount(4);
  await expect(page.getByRole('img', { name: 'Errors over time' }).locator('path')).toHaveCount(2);

  await expect(figure(page, 'Class accuracy')).toHaveText(byDistance.moving.classAccuracy.toFixed(3));
  await expect(figure(page, 'Heading accuracy')).toHaveText(byDistance.moving.headingAccuracy.toFixed(3));

  // The controls must still act after a visit to another tab.
  await openTab(page, 'Review');
  await openTab(page, 'Evaluate');
  await button(page, 'All objects').click();
  await page.getByRole('combobox', { name: 'By', exact: true }).selectOption('iou');
  await page.getByRole('combobox', { name: 'Seen by' }).selectOption('car-3');
  const judged = await cliJson(['evaluate', project, '--match', 'iou', '--agent', 'car-3']);
  await expect(figure(page, 'False negatives')).toHaveText(String(judged.all.fn));
  await expect(page.getByText(`${judged.details.all.unseen.onlyOthers} boxes of`)).toBeVisible();
});

test('an error is a click from its place in the scene, and the figures follow an edit and its undoing', async ({
  page,
  serve,
  project,
  folder,
}) => {
  // The reference is the project's own labels, less the longest moving track and the start of the second longest.
  await cliJson(['export', project, '--format', 'csv', '--out', join(folder, 'own.csv')]);
  const rows = readFileSync(join(folder, 'own.csv'), 'utf8')
    .split('\n')
    .map((line) => line.split(','));
  const { tracks } = JSON.parse(readFileSync(join(folder, 'own.csv.provenance.json'), 'utf8'));
  const [extra, early] = tracks
    .filter(({ motion, agent }) => motion === 'dynamic' && !agent)
    .map(({ id }) => rows.filter(([, track]) => track === id))
    .sort((a, b) => b.length - a.length);
  const missing = new Set([...extra, ...early.slice(0, 5)]);
  writeFileSync(join(folder, 'truth.csv'), rows.filter((row) => !missing.has(row)).join('\n'));
  await serve(project);
  await openTab(page, 'Evaluate');
  await button(page, 'Import labels…').click();
  await page.getByRole('combobox', { name: 'Their frame' }).selectOption({ label: 'The world' });
  await button(page, 'Choose a file…').click();
  const [asked] = await Promise.all([page.waitForRequest(/evaluation\/import/), pick(page, 'truth.csv')]);
  expect(asked.postDataJSON().frame).toBeNull();

  const errors = page.getByRole('list', { name: 'All errors' }).getByRole('button');
  await page.getByRole('checkbox', { name: 'Only within the region' }).uncheck();
  // The figures within the region stay on the screen until the new ones are in.
  await expect(page.getByRole('region', { name: 'Figures' })).toHaveAttribute('aria-busy', 'false');
  await expect(errors).toHaveText([/False/, /False.*5 boxes; \d+ others true/s]);
  const before = await figure(page, 'Precision').innerText();
  expect(Number(before)).toBeLessThan(1);
  await errors.first().click();
  await expect(page.getByRole('region', { name: 'Scene' })).toBeVisible();
  await page.keyboard.press('Delete');
  await openTab(page, 'Evaluate');
  await expect(errors).toHaveCount(1);
  await errors.click();
  await page.keyboard.press('Delete');

  await button(page, 'Trim the false part').click();
  await openTab(page, 'Evaluate');
  await expect(figure(page, 'F1')).toHaveText('1.000');
  await expect(errors).toHaveCount(0);
  for (let steps = 0; steps < 2; steps++) await page.keyboard.press('ControlOrMeta+z');
  await expect(figure(page, 'Precision')).toHaveText(before);
});

test('a scoring that takes a while shows its progress, and can be cancelled', async ({ page, serve, project }) => {
  await serve(project);
  await page.route('**/api/evaluation/figures', () => undefined, { times: 1 });
  await openTab(page, 'Evaluate');
  await expect(page.getByRole('progressbar', { name: 'Scoring' })).toBeVisible();
  await button(page, 'Cancel').click();
  await button(page, 'Score again').click();
  await expect(figure(page, 'F1')).toBeVisible();
});

test('says what to do with an empty region or no reference, and shows no score', async ({ page, serve, project }) => {
  const server = await serve(project);
  await openTab(page, 'Evaluate');
  // prettier-ignore
  await change(server, { region: [{ polygon: [[900, 900], [910, 900], [910, 910]] }] });
  await expect(page.getByText('The region holds no box')).toBeVisible();
  await expect(figure(page, 'F1')).toHaveCount(0);
  await button(page, 'Count everywhere').click();
  await expect(figure(page, 'F1')).toBeVisible();

  await change(server, { remove: (await server.api.call('labels/outline', { set: 'reference' })).map(({ id }) => id) });
  await expect(page.getByText('There is no box in the reference labels')).toBeVisible();
  await expect(figure(page, 'F1')).toHaveCount(0);
  await button(page, 'Draw reference labels').click();
  await expect(page.getByRole('region', { name: 'Scene' })).toBeVisible();
});

test('an error that stays on the screen hides no later message', async ({ page, serve, project }) => {
  await serve(project);
  await page.route('**/api/project/close', (route) => route.fulfill({ status: 500, json: { error: 'It broke.' } }));
  await button(page, 'Close the project').click();
  await expect(page.getByRole('alert')).toContainText('It broke.');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.getByText('There is nothing to undo.')).toBeVisible();
  await expect(page.getByRole('alert')).toContainText('It broke.');
});

test("a tracker's bad file is refused, and its names stay text in the view and in the report", async ({
  page,
  serve,
  project,
  folder,
}) => {
  const name = '<img src=x onerror=alert(1)>';
  writeFileSync(join(folder, 'bad.csv'), `${HEADER}\n1,7,car,dynamic,east,0,0,4,2,1,0\n`);
  writeFileSync(join(folder, 'tracker.csv'), `${HEADER}\n1,7,${name},dynamic,-14,-20,0,4,2,1,0\n`);
  await serve(project);
  await openTab(page, 'Evaluate');
  await button(page, 'Import labels…').click();
  await page.getByRole('combobox', { name: 'They are' }).selectOption('predictions');
  await button(page, 'Choose a file…').click();
  await pick(page, 'bad.csv');
  await expect(page.getByRole('alert')).toContainText('bad.csv, line 2: x is "east"');
  await button(page, 'Choose a file…').click();
  await pick(page, 'tracker.csv');
  await expect(page.getByRole('cell', { name })).toBeVisible();

  await button(page, 'Save report…').click();
  await button(page, 'Save here').click();
  await expect(page.getByText('Saved the report')).toBeVisible();
  // Away from the app first, whose checker may still be asking for clusters.
  await page.goto('about:blank');
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  const report = pathToFileURL(join(folder, 'junction-evaluation.html')).href;
  await page.goto(report);
  await expect(page.getByRole('cell', { name }).first()).toBeVisible();
  await expect(page.getByRole('img', { name: 'Errors over time' })).toHaveCount(2);
  await expect(page.locator('img, script')).toHaveCount(0);
  expect(requests).toEqual([report]);
});
