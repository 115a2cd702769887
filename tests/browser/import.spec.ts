import type { Page } from '@playwright/test';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readCloud } from '../../src-formats/clouds';
import { openRecording } from '../../src-formats/recordings';
import { agentColour } from '../../src-renderer/scene/palette';
import { cloudOn, poseOn, writeMcap } from '../formats/support/bags';
import { aboutX, binOf, lines, movedBy, put, shift, textOf } from '../formats/support/demo';
import { expect, pick, test } from '../support/window';

const button = (page: Page, name: string) => page.getByRole('button', { name });
const agent = (page: Page, number: number) => page.getByRole('region', { name: `Agent ${number}` });

/** Pixels of the overlay in about this colour. */
const drawn = (page: Page, colour: readonly number[]) =>
  page.locator('canvas').evaluate((canvas: HTMLCanvasElement, wanted) => {
    const data = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    let count = 0;
    for (let i = 0; i < data.length; i += 4)
      count += Number(data[i + 3] > 100 && wanted.every((value, k) => Math.abs(data[i + k] - value) < 25));
    return count;
  }, colour);

async function enter(page: Page, number: number, label: string, value: string) {
  const field = agent(page, number).getByLabel(label, { exact: label !== 'Time offset' });
  await field.fill(value);
  await field.press('Enter');
}

test('own folders become a recording: guessed, completed, overlaid and saved', async ({
  page,
  folder,
  recording,
  serve,
}) => {
  for (const id of ['car-1', 'roadside']) cpSync(join(recording, id), join(folder, 'drive', id), { recursive: true });
  rmSync(join(folder, 'drive/roadside/poses.txt'));
  await serve();
  await button(page, 'Open a recording').click();
  await pick(page, 'drive');
  await expect(page.getByRole('alert')).toContainText('is not a recording in any layout');
  await button(page, 'Describe it in a form…').click();

  await expect(agent(page, 1)).toContainText('30 scans');
  await expect(agent(page, 2)).toContainText('Choose its poses');
  await expect(button(page, 'Save and open')).toBeDisabled();
  await agent(page, 2).getByLabel('Poses from').selectOption({ label: 'One pose: a fixed sensor' });
  for (const [key, value] of Object.entries({ x: '-6', y: '-6,6', z: '5', yaw: '45' }))
    await enter(page, 2, `Pose ${key}`, value);
  for (const index of [0, 1]) await expect.poll(() => drawn(page, agentColour(index))).toBeGreaterThan(300);

  await enter(page, 2, 'Time offset', '500');
  await expect(page.getByText('does not overlap in time')).toBeVisible();
  await enter(page, 2, 'Time offset', '-0.023');
  await expect(page.getByText('does not overlap in time')).toBeHidden();
  await agent(page, 1).getByText('Mounting, scan times').click();
  await agent(page, 1).getByLabel('The sensor is mounted').check();
  await enter(page, 1, 'Mounting z', '0.1');
  await button(page, 'Put first').last().click();
  await enter(page, 1, 'Time offset', '0');
  await button(page, 'Save and open').click();

  await expect(button(page, 'Generate labels')).toBeVisible();
  expect(JSON.parse(textOf(folder, 'drive/recording.json')).agents).toMatchObject([
    { id: 'roadside', scans: 'roadside/scans', pose: { x: -6, y: -6.6, z: 5, yaw: Math.PI / 4 } },
    { id: 'car-1', scans: 'car-1/scans', poses: 'car-1/poses.txt', mounting: { z: 0.1 } },
  ]);
});

test('a fault in the poses is shown in the form, and nothing is saved', async ({ page, folder, recording, serve }) => {
  cpSync(join(recording, 'car-1'), join(folder, 'car'), { recursive: true });
  await serve();
  await button(page, 'Describe your own folders…').click();
  await expect(page.getByText('No scans to show yet')).toBeVisible();
  await button(page, 'Add a folder of scans…').click();
  await pick(page, 'car', 'scans');
  await expect(agent(page, 1)).toContainText('30 scans');
  await expect(button(page, 'Save and open')).toBeEnabled();
  put(folder, 'car/poses.txt', '1 2 3\n');
  await page.getByRole('slider', { name: 'Time' }).fill('0.5');
  await expect(page.getByRole('alert')).toContainText('poses.txt, line 1: has 3 values');
  await expect(button(page, 'Save and open')).toBeDisabled();
});

test('a bag with several candidates asks for its topics, on opening and in the form', async ({
  page,
  folder,
  serve,
}) => {
  const xyz = Float32Array.of(5, 0, -1, 0, 5, -1, -5, 0, 1);
  const messages = [1, 1.1, 1.2].flatMap((time) => [
    ...['/front', '/rear'].map((topic) => cloudOn(topic, 'lidar', { time, xyz })),
    ...['/gnss', '/wheels'].map((topic, i) => poseOn(topic, 'map', 'lidar', time, shift(10 * time, i, 0))),
  ]);
  await writeMcap(folder, 'drive.mcap', messages);
  await serve();
  await button(page, 'Open a bag').click();
  await pick(page, 'drive.mcap');
  await button(page, '/rear').click();
  await expect(page.getByText('the poses for /rear could be on 2 topics')).toBeVisible();
  await button(page, '/wheels').click();
  await expect(button(page, 'Generate labels')).toBeVisible();

  await button(page, 'Edit in the form…').click();
  await expect(agent(page, 1).getByLabel('Cloud topic')).toHaveValue('/rear');
  await agent(page, 1).getByLabel('Pose topic').selectOption('/gnss');
  await expect(agent(page, 1)).toContainText('3 scans');
  await button(page, 'Save and open').click();
  await button(page, 'Save here').click();
  await expect(button(page, 'Generate labels')).toBeVisible();
  expect(JSON.parse(textOf(folder, 'recording.json')).agents).toEqual([
    { id: 'drive', scans: 'drive.mcap', topic: '/rear', poseTopic: '/gnss' },
  ]);
  expect((await openRecording(folder)).agents[0].scans[0].pose).toMatchObject({ x: 10, y: 0 });
});

test('the form keeps what it was given, and asks before it drops an entry', async ({
  page,
  folder,
  recording,
  serve,
}) => {
  cpSync(join(recording, 'car-1'), join(folder, 'drive'), { recursive: true });
  rmSync(join(folder, 'drive/poses.txt'));
  put(folder, 'drive/labels.csv', textOf(recording, 'labels.csv'));
  const saved = (id: string, timeOffset: unknown) => ({
    agents: [{ id, scans: 'scans', rate: 10, timeOffset }],
    reference: { labels: 'labels.csv', region: [{ agent: id, range: 40 }] },
  });
  put(folder, 'drive/recording.json', JSON.stringify(saved('car', 'late')));
  const { api } = await serve();
  await button(page, 'Open a recording').click();
  await pick(page, 'drive');
  await button(page, 'Describe it in a form…').click();
  await expect(page.getByText('"timeOffset" of car is left out')).toBeVisible();
  await expect(agent(page, 1)).toContainText('30 scans');
  await expect(agent(page, 1).getByLabel('Poses from')).toHaveValue('estimated');

  await agent(page, 1).getByLabel('Name of the agent').fill('ego');
  await button(page, 'Back').click();
  await button(page, 'Keep editing').click();
  const offset = agent(page, 1).getByLabel('Time offset');
  await offset.fill('soon');
  await button(page, 'Save and open').click();
  await expect(offset).toBeFocused();
  await expect(offset).toHaveValue('soon');
  await offset.fill('0.5');
  await button(page, 'Save and open').click();
  await expect(page.getByText('Reference labels:')).toBeVisible();
  expect(JSON.parse(textOf(folder, 'drive/recording.json'))).toMatchObject(saved('ego', 0.5));

  const minDuration = page.getByRole('textbox', { name: 'Min duration' });
  await button(page, 'Settings…').click();
  await minDuration.fill('0.7');
  await button(page, 'Done').click();
  await button(page, 'Edit in the form…').click();
  await expect(agent(page, 1)).toContainText('30 scans');
  await button(page, 'Back').click();
  await Promise.all([page.waitForResponse(/run\/start/), button(page, 'Generate labels').click()]);
  await api.call('run/cancel');
  await expect(page.getByText('The run was cancelled. The next one')).toBeVisible();
  await button(page, 'Settings…').click();
  await expect(minDuration).toHaveValue('0.7');
  await minDuration.fill('-1');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(minDuration).toBeFocused();

  await button(page, 'Cancel').click();
  await button(page, 'Close the project').click();
  await button(page, 'Open a recording').click();
  await pick(page, 'drive');
  await button(page, 'Open it').click();
  await expect(button(page, 'Close the project')).toBeVisible();
});

test('a second LiDAR is added in the form; hung upside down, it is refused, and doubted if run anyway', async ({
  page,
  folder,
  recording,
  serve,
}) => {
  const { scans } = (await openRecording(recording)).agents[1];
  const some = scans.slice(0, 6);
  for (const [i, { source }] of some.entries()) {
    const { xyz } = await readCloud(source);
    put(folder, `car/scans/${i}.bin`, binOf(xyz));
    put(folder, `rear/${i}.bin`, binOf(movedBy(aboutX(Math.PI), xyz)));
  }
  put(
    folder,
    'car/poses.txt',
    lines(some.map(({ time, pose: { x, y, z, qx, qy, qz, qw } }) => [time, x, y, z, qx, qy, qz, qw])),
  );
  await serve();
  await button(page, 'Describe your own folders…').click();
  await button(page, 'Add a folder of scans…').click();
  await pick(page, 'car', 'scans');
  await button(page, 'Another LiDAR on it').click();
  await pick(page, 'rear');
  await enter(page, 1, 'Mounting x', '-0.2');
  await expect(page.getByText("car/rear's scans are upside down")).toBeVisible();
  await button(page, 'Save and open').click();
  await button(page, 'Save here').click();

  await expect(page.getByRole('alert')).toContainText('"mounting": { "x": -0.2, "roll"');
  expect(JSON.parse(textOf(folder, 'recording.json')).agents).toMatchObject([
    {
      poses: 'car/poses.txt',
      lidars: [
        { id: 'car', scans: 'car/scans' },
        { id: 'rear', scans: 'rear', mounting: { x: -0.2 } },
      ],
    },
  ]);
  await button(page, 'Generate labels anyway').click();
  const doubts = page.getByRole('complementary', { name: 'Doubts about this run' });
  await expect(doubts).toContainText('upside down', { timeout: 120_000 });
  await doubts.getByRole('button', { name: 'Dismiss' }).click();
  await expect(doubts).toBeHidden();
});
