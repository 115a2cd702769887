import { test } from '../support/selected-car';
import { expect } from '../support/window';

test('the palette finds a command by its words, and runs it', async ({ page, start }) => {
  const { user, car, now } = start;
  await user.press('{', 'Shift+ArrowRight', '}');
  await user.press('Control+k');
  await page.getByRole('combobox', { name: 'Find a command' }).pressSequentially('class');
  await expect(page.getByRole('listbox', { name: 'Commands' }).getByRole('option').first()).toContainText('car');
  await user.press('ArrowDown', 'ArrowDown', 'Enter');
  await user.saved(`Make track ${car.id} truck`);
  expect(now().accepted).toBeFalsy();
});
