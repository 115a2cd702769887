import type { ElectronApplication } from '@playwright/test';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { mainPath } from '../support/main-path';
import { test } from '../support/window';

test('from a folder to an export, with a crash on the way', async ({ folder, recording, launch }) => {
  cpSync(recording, join(folder, 'junction'), { recursive: true });
  let running: ElectronApplication | undefined;
  await mainPath({
    folder,
    async start() {
      if (running) await Promise.all([running.waitForEvent('close'), running.process().kill('SIGKILL')]);
      const { electron, page } = await launch();
      running = electron;
      return page;
    },
    async answer(click, name) {
      await running.evaluate(
        ({ dialog }, path) => {
          dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
          dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
        },
        join(folder, name),
      );
      await click();
    },
  });
});
