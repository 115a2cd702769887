import type { Page } from '@playwright/test';

/**
 * With GRIDTRUTH_LATENCY=300, each request, answer and event of the page takes up to 300 ms longer, so that they
 * overtake each other as on a busy machine. A test that then fails rests on luck, or the window does.
 */
export async function addLatency(page: Page) {
  const most = Number(process.env.GRIDTRUTH_LATENCY ?? 0);
  if (most > 0) await page.addInitScript(delayFetch, most);
}

function delayFetch(most: number) {
  const send = window.fetch;
  const pause = () => new Promise((resolve) => setTimeout(resolve, most * Math.random() ** 3));
  window.fetch = async (...request) => {
    await pause();
    const response = await send(...request);
    // Chromium may never report as finished an answer that is read as a stream.
    if (!response.url.includes('api/events')) return pause().then(() => response);
    const late = new TransformStream({ transform: (chunk, out) => pause().then(() => out.enqueue(chunk)) });
    return new Response(response.body?.pipeThrough(late), response);
  };
}
