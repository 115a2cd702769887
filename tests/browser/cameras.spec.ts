import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeScenario } from '../../src-worker/simulator';
import { put, textOf } from '../formats/support/demo';
import { cliJson } from '../support/cli';
import { Reviewer, stored } from '../support/reviewer';
import { expect, pick, sceneReady, test } from '../support/window';

const lidar = { beams: 24, columns: 480, range: 40 };
const cameras = [{ id: 'view', fieldOfView: 1.6, pitch: 0.15 }];

/** A car drives from the west mast to the east one, and a van the other way. A wall hides the road from the nearest. */
// prettier-ignore
const STREET = {
  name: 'street',
  duration: 3,
  scenery: [{ kind: 'solid', x: 0, y: -3, length: 40, width: 0.4, height: 6, yaw: 0 }],
  roadUsers: [
    { id: 'car', class: 'car', place: { path: [[-12, 0], [12, 0]], speed: 8 } },
    { id: 'van', class: 'van', place: { path: [[10, 5], [-12, 5]], speed: 5 } },
  ],
  agents: [
    { id: 'west', mast: { x: -24, y: 1, yaw: 0, height: 3 }, lidar, cameras },
    { id: 'east', mast: { x: 19, y: 1, yaw: Math.PI, height: 3 }, lidar, cameras },
    { id: 'walled', mast: { x: 0, y: -8, yaw: Math.PI / 2, height: 2 }, lidar, cameras },
  ],
};

test('the camera that sees a track best is chosen, and follows time, edits and clicks', async ({
  page,
  folder,
  serve,
}) => {
  await writeScenario(join(folder, 'street'), STREET);
  await cliJson(['run', 'street', '--project', 'street.gridtruth'], { cwd: folder });
  rmSync(join(folder, 'street/west/view/000005.png'));
  const project = join(folder, 'street.gridtruth');
  const moving = stored(project).filter(({ motion }) => motion === 'dynamic');
  const [car, van] = [0, 5].map((y) => moving.find(({ boxes }) => Math.abs(boxes[0].y - y) < 1.5));
  await serve(project);
  const [user, view] = [new Reviewer(page), page.getByRole('figure', { name: 'Camera' })];
  const [caption, boxOf] = [view.locator('figcaption'), ({ id }) => view.locator(`[data-track="${id}"]`)];

  await user.goTo(2);
  const whole = await boxOf(car).boundingBox();
  await user.click(await user.centreOf(boxOf(car)));
  await expect(user.inspector.getByRole('heading')).toHaveText(`Track ${car.id}`);
  await expect(caption).toHaveText('west/view');
  await expect.poll(async () => (await boxOf(car).boundingBox()).width).toBeGreaterThan(2 * whole.width);

  const edges = boxOf(car).locator('.edges');
  const before = await edges.getAttribute('d');
  await user.type('Height', '2.6');
  await expect(edges).not.toHaveAttribute('d', before);
  await user.press('Control+z');
  await expect(edges).toHaveAttribute('d', before);

  // The car is now right in front of the walled camera.
  await user.goTo(17);
  await expect(caption).toHaveText('east/view');
  await user.goTo(5);
  await expect(view.getByRole('status')).toContainText('000005.png: no such file');

  await user.press('j');
  await expect(caption).toHaveText('east/view');
  expect(Number(await page.getByRole('textbox', { name: 'Frame', exact: true }).inputValue())).toBeGreaterThan(24);
  await user.button('Pictures in the strip').click();
  const crops = page.getByRole('region', { name: 'Strip' }).getByRole('figure');
  await expect(crops.first()).toHaveAccessibleName(`Track ${car.id} in west/view`);
  await expect(crops.last()).toHaveAccessibleName(`Track ${car.id} in east/view`);

  await page.getByLabel('Camera to show').selectOption('west/view');
  await user.button('Crop to the selected track').click();
  await user.button('Points in the image').click();
  await sceneReady(page);
  await expect(caption).toHaveText('west/view');
  const isDrawn = (canvas) =>
    canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
  await expect.poll(() => view.getByLabel('Points', { exact: true }).evaluate(isDrawn)).toBe(true);
  await user.click(await user.centreOf(boxOf(van)));
  await expect(user.inspector.getByRole('heading')).toHaveText(`Track ${van.id}`);
});

test('the form adds a camera, once it is calibrated', async ({ page, folder, serve }) => {
  const street = join(folder, 'street');
  await writeScenario(street, { ...STREET, duration: 0.3, agents: STREET.agents.slice(0, 1) });
  const manifest = JSON.parse(textOf(street, 'recording.json'));
  const [
    {
      cameras: [camera],
      ...agent
    },
  ] = manifest.agents;
  put(street, 'recording.json', { ...manifest, agents: [agent] });
  await serve();
  const user = new Reviewer(page);
  await page.getByRole('button', { name: 'Open a recording' }).click();
  await pick(page, 'street');
  await user.button('Edit in the form…').click();
  await user.button('A camera on it').click();
  await pick(page, 'street', 'west', 'view');
  await expect(page.getByText('Calibrate its cameras')).toBeVisible();
  for (const [key, value] of Object.entries(camera.intrinsics)) await user.type(`Intrinsics ${key}`, String(value));
  await page.getByLabel('Matrix from the LiDAR').fill('1 2 3');
  await expect(page.getByText('Not used. Expected: 3 × 4')).toBeVisible();
  await page.getByLabel('Matrix from the LiDAR').fill(JSON.stringify(camera.fromLidar));
  await user.button('Save and open').click();
  await expect(user.button('Generate labels')).toBeVisible();
  expect(JSON.parse(textOf(street, 'recording.json')).agents[0].cameras).toEqual([camera]);
});
