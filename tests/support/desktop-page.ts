import type { Page } from '@playwright/test';

/** Drops a file or folder on the page through the browser's own input, as a hand would. */
export async function drop(page: Page, path: string) {
  const input = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await input.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  }
  await input.detach();
}

/** Calls a route from within the page. */
export function callFromPage(page: Page, route: string, request: object = {}) {
  return page.evaluate(
    async ([url, body]) => {
      const response = await fetch(url, { method: 'POST', body });
      return { status: response.status, reply: await response.json() };
    },
    [`api/${route}`, JSON.stringify(request)],
  );
}
