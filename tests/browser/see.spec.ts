import { decode } from 'fast-png';
import { cpSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cliJson } from '../support/cli';
import { clearestCar, onDisk, Reviewer, stored } from '../support/reviewer';
import { expect, pick, sceneReady, test } from '../support/window';

/** The scene's pixels, as "r,g,b". */
async function picture(user: Reviewer) {
  await sceneReady(user.page);
  const { x, y, width, height } = await user.scene.boundingBox();
  const { data, channels } = decode(
    await user.page.screenshot({ clip: { x, y: y + 90, width, height: height - 140 } }),
  );
  return Array.from({ length: data.length / channels }, (_, i) => data.subarray(i * channels, i * channels + 3).join());
}

const share = (pixels: string[], colour: string) => pixels.filter((pixel) => pixel === colour).length / pixels.length;

test('every layer draws something, and hovering a cell gives its masses', async ({ page, project, serve }) => {
  await serve(project);
  const user = new Reviewer(page);
  await user.goTo(15);
  const middle = await user.centreOf(user.scene);
  await page.mouse.move(middle.x, middle.y);
  await expect(page.getByLabel('Cell under the pointer')).toContainText(
    /(Free|Passable|Unknown|Static|Immovable|Dynamic)\s*[01]\.\d\d/,
  );

  const grid = page.getByRole('combobox', { name: 'Grid' });
  const layers = page.getByRole('region', { name: 'Layers' });
  const names = [
    'Boxes',
    'Trails',
    'Reference boxes',
    'Agents and paths',
    'Region',
    'Hulls',
    'Clusters',
    'Points over time',
    'Points',
    'Scene flow',
    'Velocity',
  ];
  await grid.selectOption('No grid');
  for (const name of names) await layers.getByRole('checkbox', { name, exact: true }).uncheck();
  const bare = share(await picture(user), '13,16,20');
  for (const name of names) {
    await layers.getByRole('checkbox', { name, exact: true }).check();
    expect(share(await picture(user), '13,16,20'), name).toBeLessThan(bare);
    await layers.getByRole('checkbox', { name, exact: true }).uncheck();
  }
  for (const name of ['Elevation', 'Observability', 'Drivability']) {
    await grid.selectOption(name);
    expect(share(await picture(user), '13,16,20'), name).toBeLessThan(bare - 0.05);
  }
  const drivable = share(await picture(user), '13,16,20');
  await page.getByRole('slider', { name: 'Vehicle width' }).fill('4');
  expect(share(await picture(user), '13,16,20')).toBeGreaterThan(drivable);

  await grid.selectOption('Fused grid');
  await page.getByRole('checkbox', { name: 'The papers’ colours' }).check();
  for (const [name, colour] of [
    ['Background map', '0,255,255'],
    ['Fused grid', '0,255,0'],
    ['Smoothed grid', '0,255,255'],
  ]) {
    await grid.selectOption(name);
    expect(share(await picture(user), colour), name).toBeGreaterThan(0.005);
  }
});

test('the sliders reclassify the map, and the GPU agrees with the plain function', async ({ page, project, serve }) => {
  const warnings = [];
  page.on('console', (message) => message.text().includes('without the GPU') && warnings.push(message.text()));
  await serve(project);
  const user = new Reviewer(page);
  const grid = page.getByRole('combobox', { name: 'Grid' });
  await grid.selectOption('Background map');
  await page.getByRole('checkbox', { name: 'The papers’ colours' }).check();
  const plain = await picture(user);

  const free = page.getByRole('slider', { name: 'Passable if free' });
  const usual = await free.inputValue();
  await free.hover();
  await expect(page.getByRole('group', { name: 'Thresholds' })).toHaveAttribute('data-gpu', 'true');
  await free.fill('25');
  expect(share(await picture(user), '0,255,255')).toBeLessThan(0.9 * share(plain, '0,255,255'));
  await expect(user.button('Run with these')).toBeVisible();
  await free.fill(usual);
  expect((await picture(user)).filter((pixel, i) => pixel !== plain[i])).toHaveLength(0);
  expect(warnings).toEqual([]);
});

test('another estimator and segmenter are chosen, and the layers follow', async ({ page, project, serve }) => {
  await serve(project);
  const user = new Reviewer(page);
  const grid = page.getByRole('combobox', { name: 'Grid' });
  await grid.selectOption('Smoothed grid');
  await user.button('Run again…').click();
  await page.getByRole('combobox', { name: 'Estimator' }).selectOption('None');
  await page.getByRole('combobox', { name: 'Segmentation' }).selectOption('Connected components');
  await page.getByRole('dialog').getByRole('button', { name: 'Run', exact: true }).click();
  await expect(page.getByText('No estimator · Connected components')).toBeAttached();
  expect(onDisk(project, (properties) => properties.get('runIndex')).settings).toMatchObject({
    estimator: 'none',
    segmentation: 'components',
  });
  await expect(grid).toHaveValue('fused');
  await expect(page.getByRole('checkbox', { name: 'Velocity' })).toBeDisabled();
});

test('time is stepped, scrubbed and played, and the view follows a track', async ({ page, project, serve }) => {
  const car = clearestCar(stored(project));
  await serve(project);
  const user = new Reviewer(page);
  const frame = page.getByRole('textbox', { name: 'Frame' });
  const timeline = page.getByRole('slider', { name: 'Timeline' });
  await sceneReady(page);
  await user.press('Shift+ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft');
  await expect(frame).toHaveValue('12');

  await user.select(car.id);
  await user.press('l', 'ArrowRight', 'ArrowRight');
  const [box, middle] = [await user.centreOf(user.box(car.id)), await user.centreOf(user.scene)];
  expect(Math.hypot(box.x - middle.x, box.y - middle.y)).toBeLessThan(1);

  const ruler = await timeline.boundingBox();
  await user.drag({ x: ruler.x + 200, y: ruler.y + 8 }, { x: -400, y: 0 });
  await expect(frame).toHaveValue('1');
  await user.press('Space');
  await expect(frame).toHaveValue(await timeline.getAttribute('aria-valuemax'));
  await expect(user.button('Play')).toBeVisible();

  await user.press('?');
  await expect(page.getByRole('dialog', { name: 'Keys' })).toContainText('Accept and go to the next');
});

test('the queue goes from the least confident track to the end, by keyboard alone', async ({
  page,
  project,
  serve,
}) => {
  const tracks = stored(project);
  await serve(project);
  const user = new Reviewer(page);
  await sceneReady(page);
  await user.press('Enter');
  const first = await user.selectedId();
  expect(tracks.find(({ id }) => id === first).confidence).toBe(
    Math.min(...tracks.map((track) => track.confidence ?? 1)),
  );
  await user.press('Delete', ...tracks.slice(1).map(() => 'Enter'));
  await expect(page.getByText('Every track is accepted')).toBeVisible();
  await expect(page.getByText(`${tracks.length - 1} of ${tracks.length - 1} accepted`)).toBeVisible();
  await expect(page.getByRole('status', { name: 'Saving' })).toHaveText('Saved');
  expect(stored(project).map((track) => track.accepted)).toEqual(tracks.slice(1).map(() => true));
});

test('labels open without their recording, which can be pointed to again', async ({
  page,
  folder,
  recording,
  serve,
}) => {
  cpSync(recording, join(folder, 'before'), { recursive: true });
  await cliJson(['run', 'before', '--project', 'p.gridtruth', '--agents', 'roadside', '--set', 'estimator=none'], {
    cwd: folder,
  });
  renameSync(join(folder, 'before'), join(folder, 'after'));
  await serve(join(folder, 'p.gridtruth'));
  const user = new Reviewer(page);
  await expect(user.scene).toContainText('The recording is no longer at');
  await sceneReady(page);
  await user.press('Enter', 'Enter');
  await expect(page.getByText(/^1 of \d+ accepted/)).toBeVisible();
  await user.button('Unfold Layers and agents').click();
  // Pointing at the button measures the cache, and that answer arrives only after it is cleared.
  await expect(page.getByText(/^Cache: [1-9]/)).toBeVisible();
  const [held, cleared] = [Promise.withResolvers(), Promise.withResolvers()];
  await page.route(
    '**/api/cache/size',
    async (route) => {
      const response = await route.fetch();
      held.resolve(undefined);
      await cleared.promise;
      await route.fulfill({ response });
    },
    { times: 1 },
  );
  await user.button('Clear the cache').hover();
  await held.promise;
  const measuredAgain = page.waitForResponse('**/api/cache/size');
  await user.button('Clear the cache').click();
  await (await measuredAgain).finished();
  await expect(page.getByText('Cache: 0 kB')).toBeVisible();
  const late = page.waitForResponse('**/api/cache/size');
  cleared.resolve(undefined);
  await (await late).finished();
  await sceneReady(page);
  await expect(page.getByText('Cache: 0 kB')).toBeVisible();

  await user.button('Locate…').click();
  await pick(page, 'after');
  await expect(user.scene).not.toContainText('no longer');
  expect(new Set(await picture(user)).size).toBeGreaterThan(100);
  await expect(page.getByText(/^1 of \d+ accepted/)).toBeVisible();
});

test('a folder that is no recording is explained, and a run can be cancelled', async ({ page, folder, serve }) => {
  mkdirSync(join(folder, 'holiday'));
  await serve();
  const user = new Reviewer(page);
  await user.button(/^Open a recording/).click();
  await pick(page, 'holiday');
  await expect(page.getByRole('alert')).toContainText('holiday');
  await user.button('Back').click();

  await user.button(/^Try the demo/).click();
  await expect(page.getByRole('progressbar', { name: 'Run' })).toBeAttached();
  await user.button('Cancel').click();
  await expect(page.getByText('The run was cancelled.')).toBeVisible();
});
