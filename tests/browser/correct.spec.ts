import { facing } from '../../src-shared/edits/boxes';
import { distance, wrapAngle } from '../../src-shared/geometry/planar';
import { onDisk, stored, storedTrack } from '../support/reviewer';
import { FRAME, test } from '../support/selected-car';
import { expect, sceneReady } from '../support/window';

test('a box is resized and turned by its handles, in the scene, the side view and the strip', async ({
  page,
  start,
}) => {
  const { user, car, boxOf, now } = start;
  const { yaw, length, height, z } = boxOf(car);
  const scale = await user.scale();

  await user.drag(await user.centreOf(user.scene.locator('[data-grip="1 0"]')), {
    x: scale * Math.cos(yaw),
    y: -scale * Math.sin(yaw),
  });
  await user.saved(`Resize track ${car.id}`);
  for (const box of now().boxes) expect(box.length).toBeCloseTo(length + 1, 0);

  const side = page.getByRole('figure', { name: 'Side' });
  await user.drag(await user.centreOf(side.locator('[data-grip="0 1"]')), { x: 0, y: -8 });
  await expect.poll(() => boxOf(now()).height).toBeGreaterThan(height + 0.1);
  const taller = boxOf(now());
  expect(taller.z - taller.height / 2).toBeCloseTo(z - height / 2, 6);

  const [middle, knob] = [
    await user.centreOf(user.box(car.id)),
    await user.centreOf(user.scene.locator('[data-grip=heading]')),
  ];
  await user.drag(knob, { x: knob.y - middle.y, y: middle.x - knob.x });
  await user.saved(`Turn track ${car.id}`);
  expect(wrapAngle(boxOf(now()).yaw - yaw)).toBeCloseTo(Math.PI / 4, 1);

  const cell = page.getByRole('region', { name: 'Strip' }).locator('[data-frame]').last();
  const before = now();
  await user.drag(await user.centreOf(cell), { x: 10, y: 0 });
  await user.saved(`Move track ${car.id}`);
  const after = now();
  expect(after.boxes.at(-1).keyframe).toBe(true);
  expect(distance(after.boxes.at(-1), before.boxes.at(-1))).toBeGreaterThan(0.3);
  expect(distance(boxOf(after), boxOf(before))).toBe(0);
});

test('Esc cancels a drag, and keys and typed numbers correct a box', async ({ page, start }) => {
  const { user, car, boxOf, now } = start;
  const place = await user.centreOf(user.box(car.id));
  await user.drag(place, { x: 60, y: 0 }, async () => {
    expect((await user.centreOf(user.box(car.id))).x).toBeCloseTo(place.x + 60, 0);
    await user.press('Escape');
  });
  expect(await user.centreOf(user.box(car.id))).toEqual(place);
  await expect(user.button('Undo')).toBeDisabled();

  for (let repeats = 0; repeats < 3; repeats++) await page.keyboard.down('w');
  await page.keyboard.up('w');
  await user.saved(`Move track ${car.id}`);
  expect(boxOf(now()).y).toBeCloseTo(boxOf(car).y + 0.3, 9);
  await user.press('Control+z');
  await expect(user.button('Undo')).toBeDisabled();
  expect(now()).toEqual(car);

  await user.press('a', 'Shift+Q', 'e', 'r');
  await user.saved(`Flip track ${car.id}`);
  expect(boxOf(now()).x).toBeCloseTo(boxOf(car).x - 0.1, 9);
  expect(wrapAngle(boxOf(now()).yaw - boxOf(car).yaw - Math.PI)).toBeCloseTo((14 * Math.PI) / 180, 9);

  await user.type('Width', 'wide');
  await expect(page.getByRole('alert')).toHaveText('A number, at least 0.1, at most 100');
  await user.type('Width', '2,25');
  await user.saved(`Resize track ${car.id}`);
  expect(new Set(now().boxes.map((box) => box.width))).toEqual(new Set([2.25]));

  await user.press('f');
  await user.saved(`Fit track ${car.id}`);
  expect(Math.abs(wrapAngle(boxOf(now()).yaw - boxOf(car).yaw - Math.PI))).toBeLessThan(0.15);
});

test('a track is trimmed and extended, and a deleted one comes back from its cluster', async ({
  page,
  project,
  start,
}) => {
  const { user, car, boxOf, now } = start;
  await user.press(']');
  await user.saved(`Trim track ${car.id}`);
  expect(now().boxes.at(-1)).toEqual(boxOf(car));
  await user.press('t');
  await user.saved(`Extend track ${car.id}`);
  expect(distance(boxOf(now(), FRAME + 8), boxOf(car, FRAME + 8))).toBeLessThan(1);

  await user.press('x');
  const later = await user.selectedId();
  await user.press('t');
  await expect(page.getByText(`Track ${later} now runs into track ${car.id}`)).toBeVisible();
  await user.press('Control+z', 'Control+z', 'Delete');
  await user.saved(`Delete track ${car.id}`);
  await user.press('Control+z');
  await expect(user.inspector.getByRole('heading')).toHaveText(`Track ${car.id}`);
  await user.goTo(FRAME);
  await user.press('l', 'l');
  const place = await user.centreOf(user.box(car.id));
  await user.press('Shift+Delete');
  await user.saved(`Delete track ${car.id}`);
  // A cluster does not know its nose from its tail.
  await page.route('**/api/scene/clusters', async (route) => {
    const clusters = await (await route.fetch()).json();
    await route.fulfill({ json: clusters.map((box) => facing(box, boxOf(car).yaw + Math.PI)) });
  });
  await user.press('c');
  await user.click(place);
  await expect(user.inspector).toBeVisible();
  const id = await user.selectedId();
  await user.saved(`Draw track ${id}`);
  const found = storedTrack(project, id);
  for (const frame of [FRAME - 8, FRAME + 8]) expect(distance(boxOf(found, frame), boxOf(car, frame))).toBeLessThan(2);
  expect(found.boxes.filter((box) => Math.cos(box.yaw - boxOf(car).yaw) < 0)).toEqual([]);
  await page.unrouteAll({ behavior: 'wait' });
});

test('a box drawn on a parked car stands still on the ground, as drawn', async ({ project, start }) => {
  const { user, boxOf } = start;
  const [parked] = stored(project)
    .filter((track) => track.motion === 'static' && track.class === 'car' && !track.agent && boxOf(track))
    .sort((a, b) => b.confidence - a.confidence);
  const was = boxOf(parked);
  await user.press('0');
  await user.select(parked.id);
  const place = await user.centreOf(user.box(parked.id));
  await user.press('Shift+Delete');
  await user.draw(place, { length: was.length, yaw: was.yaw + Math.PI });
  await expect(user.inspector).toBeVisible();
  const id = await user.selectedId();
  await user.saved(`Draw track ${id}`);
  const { motion, boxes } = storedTrack(project, id);
  expect([motion, new Set(boxes.map(({ x, y, z, yaw }) => [x, y, z, yaw].join())).size]).toEqual(['static', 1]);
  expect(boxes.length).toBeGreaterThan(20);
  expect(Math.cos(boxes[0].yaw - was.yaw)).toBeLessThan(-0.99);
  expect(Math.abs(boxes[0].z - boxes[0].height / 2 - (was.z - was.height / 2))).toBeLessThan(0.2);

  // Points that measure too little for the class show only a part of the object.
  await user.press('4', 'w', 'w', 'd', 'd', 'Shift+F');
  await user.saved(`Fit track ${id}`);
  expect(storedTrack(project, id).boxes[0].length).toBe(boxes[0].length);
});

test('several tracks are changed at once, and class names are the user’s, as text', async ({
  page,
  project,
  start,
}) => {
  const { user, car, now } = start;
  await user.button('Edit the classes').click();
  await page.getByRole('textbox', { name: `Name of class ${car.class}`, exact: true }).fill('<b>auto</b>');
  await page.getByRole('textbox', { name: 'New class' }).fill('tram');
  await user.press('Enter', 'Escape');
  await user.saved('Add class tram');
  expect(now().class).toBe('<b>auto</b>');
  await expect(user.scene.getByText(`${car.id} <b>auto</b>`, { exact: true })).toBeVisible();

  await user.press('0', 'Control+a');
  const count = parseInt(await user.inspector.getByRole('heading').textContent());
  expect(count).toBeGreaterThan(5);
  await page.getByRole('combobox', { name: 'Class' }).selectOption('tram');
  await user.button('Static').click();
  await user.saved(`Make ${count} tracks static`);
  expect(stored(project).filter((track) => track.class === 'tram' && track.motion === 'static')).toHaveLength(count);
  expect(new Set(now().boxes.map((box) => box.x)).size).toBe(1);
});

test('the checker flags what an edit breaks, and accepting answers it', async ({ page, start }) => {
  const { user, car } = start;
  await user.type('Length', '30');
  await expect(user.inspector).toContainText(`Long for a ${car.class}: 30.0 m`);
  await user.press('Enter');
  await user.saved(`Accept track ${car.id}`);
  await user.button(/^Flags/).click();
  await expect(page.getByRole('region', { name: 'Review queue' })).not.toContainText('30.0 m');

  await user.press('Control+z', 'Control+z');
  await expect(user.button('Undo')).toBeDisabled();
  await user.goTo(FRAME);
  await user.press('l', 'l');
  await page.getByRole('checkbox', { name: 'Move the whole track' }).check();
  await user.type('z', '0');
  await user.type('y', '500');
  await page.getByRole('list', { name: 'Flags' }).getByText('Motion with no track').first().click();
  await expect(user.button('Track it')).toBeVisible();
});

test('reference labels are drawn with the generated ones hidden, interpolated, and given a region', async ({
  page,
  project,
  start,
}) => {
  const { user, car, boxOf, now } = start;
  const middle = await user.centreOf(user.scene);
  await user.button('Reference').click();
  await user.press('0', 'Control+a', 'Delete');
  await expect(user.scene.locator('[data-track]')).toHaveCount(0);
  while ((await user.scale()) < 14) await user.press('+');

  await user.draw(middle, { length: 4.4, yaw: 0 });
  await expect(user.inspector).toBeVisible();
  const id = await user.selectedId();
  await expect(user.button('Static')).toHaveAttribute('aria-pressed', 'true');
  await user.press('Shift+ArrowRight');
  await user.drag(middle, { x: 5 * (await user.scale()), y: 0 });
  await user.saved(`Move track ${id}`);
  const drawn = storedTrack(project, id, 'reference');
  expect(drawn.boxes.map((box) => !!box.keyframe)).toEqual([true, ...Array(9).fill(false), true]);
  expect(boxOf(drawn, FRAME + 4).x - boxOf(drawn).x).toBeCloseTo(2, 0);
  expect(boxOf(drawn, FRAME + 4).vx).toBeCloseTo(5, 0);
  expect(now()).toEqual(car);

  await user.press('o');
  for (const [x, y] of [
    [-90, -90],
    [90, -90],
    [0, 90],
  ])
    await user.click({ x: middle.x + x, y: middle.y + y });
  await user.press('Enter');
  await user.saved('Draw a region');
  const { polygon } = onDisk(project, (properties) => properties.get('region')).at(-1);
  expect(polygon).toHaveLength(3);
  expect(polygon[1][0] - polygon[0][0]).toBeCloseTo(180 / (await user.scale()), 1);
  await sceneReady(page);
});

test('running again keeps what was corrected, and doubles nothing', async ({ page, project, start }) => {
  const { user, car, boxOf, now } = start;
  await user.press('d');
  await user.saved(`Move track ${car.id}`);
  const corrected = now();
  await user.button('Run again…').click();
  await user.type('Min duration', '0.5');
  await user.button('Run').last().click();
  await expect(page.getByText('The run is done.')).toBeVisible();
  await expect(page.getByText('Run 2 took')).toBeAttached();
  await sceneReady(page);
  expect(stored(project).filter((track) => boxOf(track) && distance(boxOf(track), boxOf(car)) < 1)).toEqual([
    corrected,
  ]);
  await expect(user.box(car.id)).toBeVisible();
});

test('an edit that cannot be saved is never shown as saved', async ({ page, start }) => {
  const { user, car, server, now } = start;
  await server.kill();
  await user.press('d');
  await expect(page.getByRole('alert')).toContainText('connection');
  await expect(page.getByRole('status', { name: 'Saving' })).toHaveText('Not saved');
  expect(now()).toEqual(car);
});
