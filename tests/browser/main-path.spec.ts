import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { mainPath } from '../support/main-path';
import type { Server } from '../support/server';
import { pick, test } from '../support/window';

test('from a folder to an export, with a crash on the way', async ({ page, folder, recording, serve }) => {
  cpSync(recording, join(folder, 'junction'), { recursive: true });
  let server: Server | undefined;
  await mainPath({
    folder,
    async start() {
      await server?.kill();
      server = await serve();
      return page;
    },
    async answer(click, name) {
      await click();
      if (name === 'junction') return pick(page, name);
      await page.getByRole('dialog').getByRole('textbox', { name: 'Name' }).fill(name);
      await page.getByRole('button', { name: 'Save here' }).click();
    },
  });
});
