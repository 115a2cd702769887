import type { Route } from '@playwright/test';
import { onDisk, stored } from '../support/reviewer';
import { FRAME, test } from '../support/selected-car';
import { expect } from '../support/window';

test('a typed number, a ticked box and a slider keep to what they were used for', async ({ page, start }) => {
  const { user, car, boxOf, now } = start;
  const field = (name: string) => page.getByRole('textbox', { name, exact: true });
  const elsewhere = [
    page.getByRole('region', { name: 'Strip' }).locator('[data-frame]').last(),
    page.getByRole('slider', { name: 'Timeline' }),
  ];
  for (const [i, target] of elsewhere.entries()) {
    const x = Math.round(boxOf(car).x) + i + 1;
    await field('x').fill(String(x));
    await target.click({ position: { x: 5, y: 5 } });
    await expect.poll(() => boxOf(now()).x).toBe(x);
    expect(now().boxes.filter((box) => box.keyframe)).toEqual([boxOf(now())]);
    await user.goTo(FRAME);
  }
  await field('Frame').fill('5,000');
  await expect(field('Frame')).toHaveAttribute('aria-invalid', 'true');
  await field('Width').fill('wide');
  await field('Length').click();
  await expect(page.getByText('“wide” was not taken')).toBeVisible();
  await user.press('Control+z', 'Control+z');
  await expect(user.button('Undo')).toBeDisabled();

  const slider = page.getByRole('slider', { name: 'Passable if free' });
  await slider.click();
  const threshold = await slider.inputValue();
  await user.press('ArrowRight');
  await expect(field('Frame')).toHaveValue(String(FRAME + 2));
  await expect(slider).toHaveValue(threshold);

  await page.getByRole('combobox', { name: 'Class' }).focus();
  await user.press('b', 'ArrowDown', 'ArrowUp');
  await expect(user.button('Select')).toHaveAttribute('aria-pressed', 'true');
  await expect(user.button('Undo')).toBeDisabled();
  await user.press('Escape', '0');
  await user.goTo(FRAME);
  await user.select(car.id);

  const whole = page.getByRole('checkbox', { name: 'Move the whole track' });
  await whole.check();
  await user.press('d');
  await user.saved(`Move track ${car.id}`);
  await expect(whole).toBeChecked();
  await user.button('Reference').click();
  await user.draw(await user.centreOf(user.scene), { length: 4.4, yaw: 0 });
  await expect(whole).not.toBeChecked();
});

test('keys wait for an undo, a fit or new labels, and undo takes back a corner', async ({ page, project, start }) => {
  const { user, car, boxOf, now, server } = start;
  let answer: () => void;
  const pressWhileSlow = async (route: RegExp, ...keys: string[]) => {
    const held = new Promise<void>((resolve) => (answer = resolve));
    await page.route(route, (request) => held.then(() => request.continue()));
    await user.press(...keys);
    answer();
  };
  await user.press('d');
  await pressWhileSlow(/labels\/undo/, 'Control+z', 'w', 'Enter');
  await user.saved(`Accept track ${car.id}`);
  expect(boxOf(now())).toMatchObject({ x: boxOf(car).x, y: expect.closeTo(boxOf(car).y + 0.1) });

  await user.press('Control+z');
  await user.saved(`Move track ${car.id}`);
  await user.goTo(FRAME);
  await pressWhileSlow(/scene\/fitBox/, 'Shift+F', 'Enter', 'Control+z');
  await user.saved(`Fit track ${car.id}`);

  await pressWhileSlow(/labels\/undo/, 'd', 'Control+z', 'Shift+n', ...'red x', 'Backspace', ...'van');
  await expect(page.getByRole('dialog').getByRole('textbox')).toHaveValue('red van');
  await user.press('Escape');
  await user.saved(`Fit track ${car.id}`);

  await user.press('Shift+Delete', ...Array(30).fill('Alt+ArrowUp'), 'Control+z');
  await expect(user.box(car.id)).toBeVisible();

  const middle = await user.centreOf(user.scene);
  const corner = (x: number, y: number) => user.click({ x: middle.x + x, y: middle.y + y });
  await user.press('o');
  for (const x of [-90, 0, 90, 120]) await corner(x, Math.abs(x) - 90);
  await user.press('Control+z', 'Backspace', 'Control+Shift+z', 'Enter');
  await user.saved('Draw a region');
  expect(onDisk(project, (properties) => properties.get('region')).at(-1).polygon).toHaveLength(3);
  await user.press('Control+z');
  await user.saved(`Fit track ${car.id}`);

  // A change from elsewhere has the window read its labels anew.
  await user.select(car.id);
  const read = Promise.withResolvers();
  await page.route(/labels\/outline/, (request) => read.promise.then(() => request.continue()));
  const { revision } = (await server.api.call('app/state')).project.history;
  await Promise.all([page.waitForRequest(/labels\/outline/), server.api.call('labels/redo', { revision })]);
  await user.press('r');
  read.resolve(undefined);
  await user.saved(`Flip track ${car.id}`);
});

test('merging different objects asks first, and renaming a class is one step', async ({ page, project, start }) => {
  const { user } = start;
  const before = [stored(project), stored(project, 'reference')];
  await user.press('0', 'Control+a', 'm');
  await expect(page.getByRole('dialog')).toContainText(/discards \d+ box/);
  await user.button('Keep them apart').click();
  await expect(user.button('Undo')).toBeDisabled();
  await user.press('m');
  await user.button('Merge anyway').click();
  await expect(page.getByText('Merged into track')).toBeVisible();

  await user.button('Edit the classes').click();
  await page.getByRole('textbox', { name: 'Name of class car', exact: true }).fill('auto');
  await user.press('Tab', 'Escape');
  await user.saved('Rename car to auto');
  expect(stored(project, 'reference').map((track) => track.class)).toContain('auto');
  await user.press('Control+z', 'Control+z');
  await expect(user.button('Undo')).toBeDisabled();
  expect([stored(project), stored(project, 'reference')]).toEqual(before);
});

test('keys that waited for something that fails are dropped', async ({ page, start }) => {
  const { user, car, now } = start;
  const asked: Route[] = [];
  await page.route(/scene\/fitBox/, (route) => void asked.push(route));
  await user.press('f', 'Enter');
  await expect.poll(() => asked.length).toBe(1);
  await asked[0].abort();
  await expect(page.getByRole('alert')).toBeVisible();
  await user.press('r');
  await user.saved(`Flip track ${car.id}`);
  expect(now().accepted).toBeFalsy();
});

test('a range, a nudge and a note go to what they were meant for', async ({ page, project, start }) => {
  const { user, car, boxOf, now } = start;
  const range = user.button('Delete the range');
  const parked = stored(project).find((track) => track.motion === 'static' && !track.agent && boxOf(track));
  const click = async (id: string) => {
    await user.press('0');
    await user.click(await user.centreOf(user.box(id)));
    await expect(user.inspector.getByRole('heading').first()).toHaveText(`Track ${id}`);
  };
  await user.press('{');
  await expect(range).toBeVisible();
  await click(parked.id);
  await expect(range).toBeHidden();
  await user.press('{');
  for (const set of ['Reference', 'Labels']) await user.button(set).click();
  await click(car.id);
  await expect(range).toBeHidden();

  await user.press('Escape', 'Control+a', 'd', 'k');
  await expect(page.getByText('one track at a time')).toBeVisible();
  await expect(user.button('Undo')).toBeDisabled();
  await expect(page.getByRole('group', { name: 'Motion' }).getByRole('button', { pressed: true })).toHaveCount(0);

  await click(car.id);
  await user.press('Home');
  await page.getByRole('combobox', { name: 'Speed' }).selectOption('0.25');
  await user.press('Space', 'Shift+n');
  await expect(page.getByRole('dialog')).toBeVisible();
  expect(await user.button('Pause').count()).toBe(0);
  await page.getByRole('dialog').getByRole('heading').click();
  await page.keyboard.type('Here\n');
  await user.saved(`Write a note on track ${car.id}`);
  expect(now().notes).toHaveLength(1);
});

test('leaving asks about a half-made entry, and a correction reopens an accepted track', async ({ page, start }) => {
  const { user, car, now } = start;
  const asks = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  await page.getByRole('textbox', { name: 'Length' }).fill('4');
  expect(await asks()).toBe(true);
  await user.press('Escape');
  expect(await asks()).toBe(false);
  await user.press('Shift+n', ...'Half', 'Tab');
  expect(await asks()).toBe(true);
  await user.press('Enter');
  await user.saved(`Write a note on track ${car.id}`);
  expect(await asks()).toBe(false);

  await user.press('Enter', '/', ...car.id, 'Enter', 'u');
  await user.saved(`Mark track ${car.id} as unsure`);
  expect([now().accepted, await asks()]).toEqual([true, false]);
  await user.type('Length', '15');
  await expect(page.getByText(`Reopened track ${car.id}`)).toBeVisible();
  await expect(user.inspector.getByText('Flagged')).toBeVisible();
  expect(now().accepted).toBe(false);

  // The count is not final while many tracks are checked anew.
  await expect(user.button(/^Flags \d+$/)).toBeVisible();
  await page.route(/scene\/support/, () => undefined);
  await user.press('/', 'Escape', '0', 'Control+a', 'r');
  await expect(user.button(/^Flags \d+…$/)).toBeVisible();
});

test('a run waits for what is being typed, and Home asks before it stops one', async ({ page, project, start }) => {
  const { user, car, now, server } = start;
  const stage = async () => (await server.api.call('app/state')).job?.stage;
  const waiting = () => expect.poll(stage).toBe('Waiting for your entry');
  await user.press('Shift+n');
  await page.keyboard.type('Half ');
  await server.api.call('run/start', { settings: { freeRun: 4 } });
  await waiting();
  await page.keyboard.type('a note\n');
  await user.saved('Run 2');
  expect(now().notes).toMatchObject([{ text: 'Half a note' }]);
  await expect(page.getByText('The run is done')).toBeVisible();

  // The selection outlasts the run and its undoing, and the keys behind that wait for the other scene.
  await user.press('Control+z', 'Enter');
  await user.saved(`Accept track ${car.id}`);
  await expect(user.inspector).toBeVisible();

  await page.getByRole('textbox', { name: 'Length' }).fill('4');
  await server.api.call('run/start', { settings: { freeRun: 5 } });
  await waiting();
  await user.button('Close the project').click();
  await expect(page.getByRole('dialog')).toContainText('Stop the run?');
  expect((await server.api.call('app/state')).job.status).toBe('running');
  await user.button('Stop and close').click();
  await expect(user.button(/^Try the demo/)).toBeVisible();
  expect(onDisk(project, (_, labels) => labels.history().undo)).toMatch(/^Resize/);
});

test('a key that comes as a run ends does not hit the track that takes over the selected id', async ({
  page,
  project,
  start,
}) => {
  const { user, server } = start;
  const shown = Promise.withResolvers();
  await page.route(/project\/timeline/, (request) => shown.promise.then(() => request.continue()));
  await Promise.all([page.waitForRequest(/project\/timeline/), server.api.call('run/start', {})]);
  await user.press('Delete');
  await expect(page.getByText('The run is done')).toBeVisible();
  shown.resolve(undefined);
  await expect(page.getByText('Select a track first')).toBeVisible();
  expect(onDisk(project, (_, labels) => labels.history().undo)).toBe('Run 2');
});
