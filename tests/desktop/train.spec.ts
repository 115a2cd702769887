import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, sceneReady, test } from '../support/window';

test('the command that installs PyTorch can be copied, and quitting ends the trainer', async ({
  launch,
  project,
  folder,
}) => {
  const [python, pidFile] = [join(folder, 'python'), join(folder, 'pid')];
  const { electron, page } = await launch(project);
  await electron.evaluate((_electron, path) => void (process.env.GRIDTRUTH_PYTHON = path), python);
  await sceneReady(page);
  await electron.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('train')?.click());
  await page.getByRole('button', { name: 'Copy' }).click();
  await expect.poll(() => electron.evaluate(({ clipboard }) => clipboard.readText())).toMatch(/pytorch.* onnxscript$/);
  const train = page.getByRole('button', { name: 'Train', exact: true });
  await expect(train).toBeDisabled();

  // It passes for a Python with PyTorch, and as a trainer would never end by itself.
  const script = `#!/bin/sh\n[ "$1" = -c ] && exit\necho $$ >"${pidFile}.new"\nmv "${pidFile}.new" "${pidFile}"\nexec sleep 300\n`;
  writeFileSync(python, script, { mode: 0o755 });
  await page.getByRole('button', { name: 'Check again' }).click();
  await train.click();
  await expect.poll(() => existsSync(pidFile), { timeout: 200_000 }).toBe(true);
  const trainer = `/proc/${parseInt(readFileSync(pidFile, 'utf8'))}`;
  expect(existsSync(trainer)).toBe(true);
  await electron.close();
  expect(existsSync(trainer)).toBe(false);
});
