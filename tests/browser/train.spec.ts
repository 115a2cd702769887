import type { Page } from '@playwright/test';
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from '../../src-main/project/project';
import { cliJson } from '../support/cli';
import { canTrain, MODEL } from '../support/detector';
import { writeSmallRecording } from '../support/projects';
import { expect, pick, sceneReady, test } from '../support/window';

const CAN_TRAIN = await canTrain('training in the window');

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

test('trains beside the review, resumes after a cancel and a restart, and runs with the model', async ({
  page,
  serve,
  folder,
}) => {
  test.skip(!CAN_TRAIN);
  const [project, model] = ['drive.gridtruth', 'drive.onnx'].map((name) => join(folder, name));
  await cliJson(['run', await writeSmallRecording(join(folder, 'drive')), '--project', project], { cwd: folder });
  const server = await serve(project);
  const dialog = page.getByRole('dialog', { name: 'Train a detector' });
  const curve = dialog.getByRole('img', { name: 'Training loss' }).locator('path');
  await button(page, 'Train…').click();
  await expect(dialog.getByText(/^0 of \d+ tracks reviewed$/)).toBeVisible();
  await expect(dialog.getByText(model)).toBeVisible();
  await dialog.getByLabel('As many as the labels call for').uncheck();
  await dialog.getByLabel('Steps').fill('20');
  await button(page, 'Train').click();
  await expect(dialog.getByRole('progressbar', { name: 'Training' })).toBeVisible();

  await page.reload();
  await sceneReady(page);
  await button(page, /^Training \d+%$/).click();
  await expect(curve).toHaveAttribute('d', /^M/);
  await button(page, 'Cancel').click();
  await expect(dialog.getByText(/Stopped after [12]0 of 20 steps/)).toBeVisible();
  expect(existsSync(model)).toBe(false);

  await server.stop();
  await serve(project);
  await button(page, 'Resume training…').click();
  await button(page, 'Resume').click();
  await expect(dialog.getByText(/It was not checked, for lack of reviewed labels/)).toBeVisible({ timeout: 200_000 });
  await expect(dialog.getByText(/nobody has reviewed its labels/)).toBeVisible();
  await expect(curve).toHaveAttribute('d', /^M[\d.,]+L/);
  await button(page, 'Run this project with it').click();
  await expect.poll(() => Project.read(project, ({ run }) => run?.settings.detector)).toBe(model);
});

test('a model is chosen, shown and removed in the settings', async ({ page, serve, project, folder }) => {
  copyFileSync(MODEL, join(folder, 'town.onnx'));
  await serve(project);
  await button(page, 'Run again…').click();
  const flow = page.getByRole('combobox', { name: 'Flow source' });
  await expect(flow).toBeDisabled();
  await button(page, 'Choose a model…').click();
  await pick(page, 'town.onnx');
  await expect(page.getByText(/Trained for [\d,]+ steps\. Tracks by class: /)).toBeVisible();
  await flow.selectOption('detector');
  await button(page, 'Use no model').click();
  await expect(flow).toHaveValue('optimised');
});
