import type { Page } from '@playwright/test';

/** Pictures that are timed, after those in which the view finds how many points it can afford. */
const [SETTLING, PICTURES] = [20, 100];

/** Runs in the page: moves the held pointer once for each picture, and gives the milliseconds between pictures. */
const ORBIT = `async (x, y, count) => {
  const times = [];
  for (let i = 0, last = performance.now(); i < count; i++) {
    dispatchEvent(new PointerEvent('pointermove', { clientX: x + 10 + 6 * i, clientY: y }));
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    times.push(performance.now() - last);
    last = performance.now();
  }
  return { times, points: Number(document.querySelector('[aria-label="3D view"]').dataset.points) };
}`;

/** Drags the 3D view round. `points` were drawn at the end of that, and `allPoints` at rest. */
export async function orbit(page: Page): Promise<{ times: number[]; points: number; allPoints: number }> {
  const view = page.locator('[aria-label="3D view"][aria-busy=false]');
  await view.hover();
  const allPoints = Number(await view.getAttribute('data-points'));
  const { x = 0, y = 0, width = 0, height = 0 } = (await view.boundingBox()) ?? {};
  await page.mouse.down();
  const { times, points } = await page.evaluate<{ times: number[]; points: number }>(
    `(${ORBIT})(${x + width / 2}, ${y + height / 2}, ${SETTLING + PICTURES})`,
  );
  await page.mouse.up();
  return { times: times.slice(SETTLING), points, allPoints };
}
