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

test('keys wait for an undo or a fit, and undo takes back a region’s corner', async ({ page, project, start }) => {
  const { user, car, boxOf, now } = start;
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
