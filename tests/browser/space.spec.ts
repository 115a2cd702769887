import type { Locator } from '@playwright/test';
import { decode } from 'fast-png';
import { patchOf } from '../../src-shared/edits/change';
import { clearestCar, Reviewer, stored } from '../support/reviewer';
import { DEFAULT_LAYOUT, expect, spaceReady, test } from '../support/window';

test.use({ layout: DEFAULT_LAYOUT });

/** The colours in the middle of a view, clear of its controls. */
async function pixelsOf(view: Locator) {
  const { x, y, width, height } = await view.boundingBox();
  const shot = await view.page().screenshot({ clip: { x, y: y + 40, width, height: height - 80 } });
  const { data, channels } = decode(shot);
  return Array.from({ length: data.length / channels }, (_, i) => data.subarray(i * channels, i * channels + 3).join());
}

const differing = (a: string[], b: string[]) => a.filter((pixel, i) => pixel !== b[i]).length / a.length;
const lit = (pixels: string[]) => pixels.filter((pixel) => pixel !== '13,16,20').length;

test('the 3D view is orbited, picked in and flown through', async ({ page, project, serve }) => {
  const car = clearestCar(stored(project));
  await serve(project);
  const user = new Reviewer(page);
  const view = page.getByRole('region', { name: '3D view' });
  const viewpoint = view.getByRole('combobox', { name: 'Viewpoint' });
  const box = view.locator(`[data-track="${car.id}"]`);
  const width = async () => (await box.boundingBox()).width;
  const offCentre = async (target = box) => {
    await spaceReady(page);
    const [at, middle] = [await user.centreOf(target), await user.centreOf(view)];
    return Math.hypot(at.x - middle.x, at.y - middle.y);
  };
  const picture = async () => (await spaceReady(page), pixelsOf(view));

  await test.step('it goes to what is selected elsewhere, and follows it', async () => {
    await user.goTo(15);
    await user.click(await user.centreOf(user.box(car.id)));
    await expect(viewpoint).toHaveValue('track');
    expect(await offCentre()).toBeLessThan(25);
    expect(await width()).toBeGreaterThan(120);
    await user.press('Shift+ArrowLeft');
    expect(await offCentre()).toBeLessThan(25);
    await user.press('Shift+ArrowRight');
  });

  await test.step('a drag turns points and boxes about the object, and Esc takes it back', async () => {
    const [before, wide, middle] = [await picture(), await width(), await user.centreOf(view)];
    await user.drag(middle, { x: 120, y: 20 }, () => user.press('Escape'));
    expect(differing(before, await picture())).toBeLessThan(0.03);
    await user.drag(middle, { x: 120, y: 20 });
    expect(differing(before, await picture())).toBeGreaterThan(0.06);
    expect(Math.abs((await width()) - wide)).toBeGreaterThan(10);
    expect(await offCentre()).toBeLessThan(30);
  });

  await test.step('the wheel zooms, Shift pans, a click selects and a double click flies', async () => {
    await page.mouse.wheel(0, 300);
    await expect.poll(width).toBeLessThan(120);
    await page.keyboard.down('Shift');
    await user.drag(await user.centreOf(view), { x: 90, y: 0 });
    await page.keyboard.up('Shift');
    await expect(viewpoint).toHaveValue('free');
    await user.press('Escape');
    await expect(user.inspector).toBeHidden();
    const at = await user.centreOf(box);
    await user.click(at);
    expect(await user.selectedId()).toBe(car.id);
    expect(await offCentre()).toBeGreaterThan(70);
    await page.mouse.dblclick(at.x, at.y);
    expect(await offCentre()).toBeLessThan(25);
    expect(await width()).toBeGreaterThan(120);
  });

  await test.step('each colouring has its own picture and legend, and points can grow', async () => {
    let last = await picture();
    for (const [name, legend] of [
      ['Intensity', 'Strong'],
      ['Agent', 'roadside'],
      ['Time', / ms/],
      ['Motion', 'Moving'],
    ] as const) {
      await view.getByRole('combobox', { name: 'Colour' }).selectOption(name);
      await expect(view.getByRole('group', { name: 'Legend' })).toContainText(legend);
      const next = await picture();
      expect(differing(last, next), name).toBeGreaterThan(0.002);
      last = next;
    }
    await view.getByRole('slider', { name: 'Point size' }).fill('5');
    expect(lit(await picture())).toBeGreaterThan(1.3 * lit(last));
  });

  await test.step('All frames shows the track alone, and more densely', async () => {
    const side = page.getByRole('figure', { name: 'Side' });
    const sparse = await pixelsOf(side);
    await view.getByRole('button', { name: 'All frames' }).click();
    await spaceReady(page);
    await expect(view.locator('[data-track]')).toHaveCount(1);
    expect(Number(await view.getAttribute('data-points'))).toBeGreaterThan(
      Math.max(...car.boxes.map((box) => box.points)),
    );
    expect(differing(sparse, await pixelsOf(side))).toBeGreaterThan(0.01);
    await user.press('g');
  });

  await test.step('it rides with an agent, and obeys the layers', async () => {
    await viewpoint.selectOption('Ride with car-1');
    await user.press('Shift+ArrowRight');
    expect(await offCentre(view.locator('[data-agent="car-1"]'))).toBeLessThan(2);
    await user.button('Unfold Layers and agents').click();
    for (const name of ['Boxes', 'Points']) await page.getByRole('checkbox', { name, exact: true }).uncheck();
    await expect(view.locator('[data-track]')).toHaveCount(0);
    await expect(view).toHaveAttribute('data-points', '0');
  });
});

test('panes are resized, folded and filled, and come back so in another session', async ({ page, project, serve }) => {
  const server = await serve(project);
  const user = new Reviewer(page);
  const pane = (id: string) => page.locator(`[data-pane=${id}]`);
  const areaOf = async (id: string) =>
    pane(id)
      .boundingBox()
      .then(({ width, height }) => width * height);
  const heightOf = async (id: string) => (await pane(id).boundingBox()).height;
  await user.scene.waitFor();
  for (const size of [
    { width: 1920, height: 1080 },
    { width: 1280, height: 720 },
  ]) {
    await page.setViewportSize(size);
    expect((await areaOf('object')) + (await areaOf('strip'))).toBeGreaterThan((size.width * size.height) / 3);
  }

  const [usual, strip] = [await heightOf('scenes'), await heightOf('strip')];
  const border = page.getByRole('separator', { name: /^Border of Top, side/ });
  const grip = { ...(await user.centreOf(border)), x: 100 };
  await user.drag(grip, { x: 0, y: 60 }, () => user.press('Escape'));
  expect(await heightOf('scenes')).toBe(usual);
  await user.drag(grip, { x: 0, y: 60 });
  await border.press('ArrowDown');
  expect(await heightOf('scenes')).toBeCloseTo(usual + 76, 0);
  expect(await heightOf('strip')).toBeCloseTo(strip, 0);

  await user.scene.hover();
  await user.press('z');
  expect(await user.scene.boundingBox()).toMatchObject({ width: 1280, height: 680 });
  await expect(page.getByRole('region', { name: '3D view' })).toHaveCount(0);
  await user.press('Escape');

  const saved = page.waitForResponse((answer) => /"space":true/.test(answer.request().postData() ?? ''));
  await user.button('Fold 3D view').click();
  await saved;
  await server.stop();
  const asked = [];
  page.on('request', (request) => asked.push(request.url() + request.postData()));
  await serve(project);
  await user.goTo(3);
  expect(await heightOf('scenes')).toBeCloseTo(usual + 76, 0);
  await expect(user.button('Unfold 3D view')).toBeVisible();
  expect(asked.filter((request) => /cloud-renderer|"whole"/.test(request))).toEqual([]);

  await user.button('Reset the layout').click();
  await spaceReady(page);
  expect(await heightOf('scenes')).toBe(usual);
  expect(asked.filter((request) => /cloud-renderer|"whole"/.test(request))).toHaveLength(2);
});

test('doubts are shown whole, each until an edit answers it', async ({ page, project, serve }) => {
  const car = clearestCar(stored(project));
  const reasons = [
    'it stands in a hedge for the whole of the recording, and no ray ever passes under it',
    'few points',
  ];
  const doubts = { class: 'as tall as a van', heading: 'it never moves, so its front is a guess' };
  const server = await serve(project);
  const after = [{ ...car, reasons, doubts }];
  const { revision } = (await server.api.call('app/state')).project.history;
  const patch = patchOf('working', { description: 'Doubt', before: [car], after });
  await server.api.call('labels/change', { revision, patch });
  await page.reload();
  const user = new Reviewer(page);
  await user.goTo(15);
  await user.select(car.id);
  const shown = user.inspector.getByRole('definition');
  const all = [...reasons, doubts.class, doubts.heading];
  await expect(shown).toHaveText(all);
  for (const entry of await shown.all()) await expect(entry).toBeInViewport({ ratio: 1 });

  await user.press('r');
  // The car now drives backwards, which the checker flags.
  await expect(shown).toHaveText([/Points against its motion/, ...reasons, doubts.class]);
  await user.press('Control+z', 'w');
  await expect(shown).toHaveText([doubts.class, doubts.heading]);
  await user.press('q');
  await expect(shown).toHaveText([doubts.class]);
  await user.press('1');
  await expect(user.inspector).toContainText('Nothing speaks against it.');
});
