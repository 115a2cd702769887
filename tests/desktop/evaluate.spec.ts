import { expect, test } from '../support/window';

test('scores on a thread of its own', async ({ launch, project }) => {
  const { page } = await launch(project);
  await page.getByRole('banner').getByRole('button', { name: 'Evaluate', exact: true }).click();
  await expect(page.getByRole('group', { name: 'F1', exact: true }).getByRole('definition')).toHaveText(/^[01]\.\d+$/);
});
