import { candidatesOf, TrackStore } from '../../src-main/project/track-store';
import { openDatabase } from '../../src-main/project/database';
import { packTrack } from '../../src-shared/api/packed-track';
import { isAmong } from '../../src-shared/edits/carry-over';
import { clearestCar, Reviewer, stored, storedTrack } from '../support/reviewer';
import { jobEnd } from '../support/server';
import { expect, sceneReady, test } from '../support/window';

/** As if a run had doubted three of the tracks that it is surest of. Gives those candidates, best first. */
function doubtThree(project: string) {
  const tracks = stored(project);
  const doubted = tracks
    .filter(({ agent }) => !agent)
    .sort((a, b) => b.confidence - a.confidence)
    .slice(0, 3);
  const last = Math.max(...tracks.map(({ id }) => Number(id)));
  const candidates = doubted.map((track, i) => ({
    ...track,
    id: String(last + 3 - i),
    confidence: 0.45 - i / 10,
    reasons: ['looks odd'],
  }));
  const db = openDatabase(project, 'write');
  const store = new TrackStore(db);
  for (const { name } of store.members(candidatesOf(1))) store.place(candidatesOf(1), name, null);
  for (const { id } of doubted) store.place('working', id, null);
  for (const track of candidates) store.place(candidatesOf(1), track.id, store.add(packTrack(track), 1));
  db.close();
  return candidates;
}

test('candidates are made tracks or dismissed by a key, which can be undone and outlasts a run', async ({
  page,
  project,
  serve,
}) => {
  const [first, second, third] = doubtThree(project);
  const count = stored(project).length;
  const server = await serve(project);
  const user = new Reviewer(page);
  const panel = page.getByRole('region', { name: 'Candidate', exact: true });
  await expect(user.button('Candidates 3')).toBeVisible();
  await expect(page.getByRole('status', { name: 'Progress' })).toContainText('1 missing');

  await user.press('y');
  await expect(panel).toContainText(`Candidate ${first.id}`);
  await expect(panel).toContainText('looks odd');
  await expect(page.getByRole('region', { name: 'Strip' }).getByRole('figure').first()).toBeVisible();
  await user.press('r');
  await expect(page.getByText('A candidate cannot be edited')).toBeVisible();

  await user.press('Enter');
  await expect(panel).toContainText(`Candidate ${second.id}`);
  await user.press('Delete');
  await user.saved(`Dismiss candidate ${second.id}`);
  await expect(panel).toContainText(`Candidate ${third.id}`);
  await expect(user.button('Candidates 1')).toBeVisible();
  const made = stored(project).find(({ edited }) => edited);
  expect(made.boxes).toEqual(first.boxes);
  expect(made.id).toBe(first.id);

  await user.press('Control+z');
  await expect(panel).toContainText(`Candidate ${second.id}`);
  await user.press('Control+z');
  await expect(panel).toContainText(`Candidate ${first.id}`);
  await expect(user.button('Candidates 3')).toBeVisible();
  expect(stored(project)).toHaveLength(count);
  await user.press('Control+Shift+z', 'Control+Shift+z');
  await user.saved(`Dismiss candidate ${second.id}`);

  await page.getByRole('list', { name: 'Candidates' }).getByRole('button').click();
  await user.press('Shift+Enter');
  await expect(user.inspector.getByRole('heading').first()).toHaveText(/^Track/);
  await expect(page.getByText('No candidates are left')).toBeVisible();
  await expect(page.getByRole('status', { name: 'Saving' })).toHaveText('Saved');

  await server.api.call('run/start', {});
  expect((await jobEnd(server.api)).status).toBe('done');
  const on = (candidate) => stored(project).filter((track) => isAmong(track, [candidate]));
  expect(on(first)).toEqual([made]);
  expect(on(second)).toEqual([]);
});

test('a new track takes no candidate’s id, and both follow a renamed class', async ({ page, project, serve }) => {
  const candidates = doubtThree(project);
  const [{ class: name }] = candidates;
  const read = Promise.withResolvers();
  await page.route('**/api/labels/tracks', async (route) => {
    if (route.request().postDataJSON().set === 'candidates') await read.promise;
    await route.continue();
  });
  await page.route('**/api/scene/support', (route) => read.promise.then(() => route.continue()));
  await serve(project);
  const user = new Reviewer(page);
  await expect(user.button('Candidates …')).toBeVisible();
  await expect(user.button(/^Flags \d+…$/)).toBeVisible();
  read.resolve(undefined);
  await expect(user.button(/^Flags \d+$/)).toBeVisible();
  await expect(user.button('Candidates 3')).toBeVisible();
  await user.press('ArrowDown');
  await user.button('Edit the classes').click();
  for (const old of new Set([name, 'pedestrian'])) {
    await page.getByRole('textbox', { name: `Name of class ${old}`, exact: true }).fill(`my ${old}`);
    await user.press('Tab');
  }
  await user.press('Escape');
  await expect(page.getByRole('status', { name: 'Saving' })).toHaveText('Saved');

  await user.draw(await user.centreOf(user.scene), { length: 0.7, yaw: 0 });
  await expect(user.button('Undo')).toHaveAttribute('title', /Draw/);
  expect(candidates.map(({ id }) => id)).not.toContain(await user.selectedId());
  await expect(page.getByRole('combobox', { name: 'Class' })).toHaveValue('my pedestrian');
  await user.press('y');
  await expect(page.getByRole('region', { name: 'Candidate', exact: true })).toContainText(`my ${name}`);
});

test('a track that is cut short or turned round is flagged, and a dismissed flag stays away', async ({
  page,
  project,
  serve,
}) => {
  const car = clearestCar(stored(project));
  await serve(project);
  const user = new Reviewer(page);
  await user.goTo(10);
  await user.select(car.id);
  await user.press(']');
  await expect(user.inspector).toContainText('Ends while its points go on');
  await user.press('r');
  await expect(user.inspector).toContainText('Points against its motion');
  await user.press('Escape');
  await user.button(/^Flags/).click();
  const rows = page.getByRole('list', { name: 'Flags' }).getByRole('button');
  const uncovered = rows.filter({ hasText: 'Motion with no track' }).first();
  // The checker finds these last, and the rows shift until it is through.
  await expect(uncovered).toBeVisible();
  await expect(user.button(/^Flags \d+$/)).toBeVisible();
  await rows.first().click();
  await user.press('ArrowDown');
  await expect(rows.nth(1)).toHaveAttribute('aria-pressed', 'true');
  await uncovered.click();
  await user.press('Shift+x', 'Control+z');
  await expect(page.getByText('Undone: Dismiss a flag')).toBeVisible();
  await expect(uncovered).toHaveAttribute('aria-pressed', 'true');
  await rows.filter({ hasText: `Track ${car.id}: Points against` }).click();
  await user.button(/^Queue/).click();
  await user.press('Shift+Enter');
  await expect(page.getByText('has not been accepted')).toBeVisible();
  await user.press('r');
  await expect(user.inspector).not.toContainText('Points against its motion');

  await user.press('Escape', 'Control+f');
  await page.getByRole('combobox', { name: 'Flag', exact: true }).selectOption({ label: 'Points go on' });
  await user.press('Escape', '/');
  await page.keyboard.type(car.id);
  await expect(page.getByRole('list', { name: 'Tracks' }).getByRole('listitem')).toHaveCount(1);
  await user.press('Enter', 'n', 'Shift+x');
  await user.saved(`Dismiss a flag of track ${car.id}`);
  await expect(page.getByText('Nothing matches')).toBeVisible();
  expect(storedTrack(project, car.id).dismissedFlags).toEqual(['continues']);
  await user.press('Control+z');
  await expect(user.inspector).toContainText('Ends while its points go on');
  await user.inspector.getByRole('button', { name: 'Dismiss' }).first().click();
  await user.saved(`Dismiss a flag of track ${car.id}`);
});

test('the queue is searched, filtered and sorted, and the gallery acts on several at once', async ({
  page,
  project,
  serve,
}) => {
  const candidates = doubtThree(project);
  const tracks = stored(project);
  const cars = tracks.filter((track) => track.class === 'car');
  await serve(project);
  const user = new Reviewer(page);
  const shown = page.getByRole('status', { name: 'Shown' });
  const choose = (name: string, label: string) =>
    page.getByRole('combobox', { name, exact: true }).selectOption({ label });
  await sceneReady(page);

  await user.press('/');
  await page.keyboard.type('no such thing');
  await expect(shown).toHaveText(`0 of ${tracks.length}`);
  await user.press('Escape', 'Control+f');
  await choose('Class', 'car');
  await choose('Order', 'Id');
  await user.press('Escape');
  await expect(shown).toHaveText(`${cars.length} of ${tracks.length}`);
  const [a, b] = cars.map(({ id }) => id).sort((x, y) => x - y);
  await user.press('ArrowDown');
  expect(await user.selectedId()).toBe(a);

  // The selected track may have left the list.
  await user.press('3', 'Shift+End');
  await expect(user.inspector.getByRole('heading')).toHaveText(`${cars.length} tracks`);
  await user.press('Control+z');
  await expect(user.button('Undo')).toBeDisabled();

  await user.press('Shift+y');
  const gallery = page.getByRole('dialog', { name: 'Gallery' });
  await expect(gallery.getByRole('listbox').getByRole('option')).toHaveCount(cars.length);
  await expect(gallery.getByRole('img', { name: `Points of ${b}`, exact: true })).toBeVisible();
  await user.press('Shift+ArrowRight', '3');
  await user.saved('Make 2 tracks truck');
  expect([a, b].map((id) => storedTrack(project, id).class)).toEqual(['truck', 'truck']);
  await user.press('Control+z');
  await expect(gallery.getByRole('listbox').getByRole('option')).toHaveCount(cars.length);
  await gallery.getByRole('option', { name: `Track ${b}`, exact: true }).click();
  await user.press('Delete');
  await user.saved(`Delete track ${b}`);
  await expect(gallery.getByRole('status')).not.toContainText('Undone');
  await user.press('ArrowLeft', 'Control+z', 'Enter');
  await user.saved(`Accept track ${b}`);
  await gallery.getByRole('heading', { name: 'Gallery' }).click();
  await user.press('Control+z');
  await expect(user.button('Undo')).toBeDisabled();
  await user.press('Control+a', 'Enter');
  await user.saved(`Accept ${cars.length} tracks`);

  await gallery.getByRole('button', { name: 'Clear the queue’s filters' }).click();
  await user.press('y', 'Delete');
  await expect(gallery.getByRole('option', { name: /^Candidate/ })).toHaveCount(candidates.length - 1);
  await user.press('o');
  await expect(page.getByRole('region', { name: 'Candidate', exact: true })).toBeVisible();
  await expect(page.getByRole('status', { name: 'Progress' })).toContainText(
    `${cars.length} of ${tracks.length} accepted`,
  );
  await user.press('y', 'Control+f');
  await choose('State', 'Open');
  await user.press('Escape');
  await expect(shown).toHaveText(`${tracks.length - cars.length} of ${tracks.length}`);
});
