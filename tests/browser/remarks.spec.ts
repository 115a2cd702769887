import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onDisk, Reviewer, stored } from '../support/reviewer';
import { FRAME, test } from '../support/selected-car';
import { expect, pick } from '../support/window';

async function command(user: Reviewer, words: string) {
  await user.press('Control+k');
  await user.page.getByRole('combobox', { name: 'Find a command' }).fill(words);
  await user.press('Enter');
}

/** Types into the dialog that has just opened, as a person would who never takes the mouse. */
async function answer(user: Reviewer, text: string) {
  await expect(user.page.getByRole('dialog').getByRole('textbox').first()).toBeFocused();
  await user.page.keyboard.type(text);
  await user.press('Enter');
}

test('a track and a range are marked, noted and given attributes, by keys', async ({ page, project, start }) => {
  const { user, car, now, boxOf } = start;
  await user.press('u');
  await user.saved(`Mark track ${car.id} as unsure`);
  expect(now().boxes.every((box) => box.unsure)).toBe(true);
  expect(now().edited).toBeUndefined();
  await user.press('u', '{', 'ArrowRight', 'ArrowRight', '}', 'Shift+I');
  await user.saved(`Mark track ${car.id} from 0:01.5 to 0:01.7 as ignored`);
  const range = [0, 1, 2].map((i) => boxOf(car, FRAME + i).time);
  expect(now().boxes.flatMap((box) => (box.ignore || box.unsure ? box.time : []))).toEqual(range);
  await expect(user.inspector).toContainText('Ignored from 0:01.5 to 0:01.7');

  await user.press('Shift+M');
  await user.button('Define attributes…').press('Enter');
  await user.type('New attribute', 'braking');
  await page.getByRole('combobox', { name: 'Kind of the new attribute' }).selectOption('choice');
  await user.type('New attribute', 'paint');
  await user.type('Choices of paint', 'red, <i>blue</i>');
  await user.type('New attribute', 'unsure');
  await expect(page.getByRole('alert')).toHaveText('"unsure" is a name that Gridtruth uses itself.');
  await user.press('Escape', 'Shift+M');
  await expect(page.getByRole('combobox', { name: 'braking' })).toBeFocused();
  await user.press('y', 'Enter');
  await user.saved(`Set braking of track ${car.id} from 0:01.5 to 0:01.7`);
  await user.press('Escape', 'Shift+M');
  await expect(page.getByRole('combobox', { name: 'braking' }).locator(':checked')).toHaveText('Varies');
  await user.press('Tab', 'End', 'Enter');
  await user.saved(`Set paint of track ${car.id}`);
  expect(now().attributes).toEqual({ paint: '<i>blue</i>' });
  expect(now().boxes.flatMap((box) => (box.attributes?.braking ? box.time : []))).toEqual(range);
  await expect(user.inspector).toContainText('paint <i>blue</i>');

  await user.press('Shift+N');
  await answer(user, 'A trailer?');
  await user.saved(`Write a note on track ${car.id}`);
  await user.press('Home', 'Escape');
  await command(user, 'next open note');
  await expect(user.inspector.getByRole('note')).toContainText('A trailer?');
  await expect(page.getByRole('textbox', { name: 'Frame' })).toHaveValue(String(FRAME + 3));
  await user.press('Shift+N');
  await page.getByRole('checkbox', { name: 'Resolved: A trailer?' }).press('Space');
  await user.press('Escape');
  await user.saved(`Resolve a note on track ${car.id}`);
  await expect(user.inspector.getByRole('note')).toBeHidden();
  expect(now().notes).toMatchObject([{ time: range[2], text: 'A trailer?', resolved: {} }]);

  await user.button('Edit the classes').click();
  await user.press('Tab', 'Escape', 'Enter');
  await user.saved(`Accept track ${car.id}`);
  await user.button('Edit the classes').click();
  await user.type('Choices of paint', 'red');
  await expect(page.getByRole('alert')).toContainText('is in use');
  await user.type('Name of attribute paint', 'colour');
  await user.button('Remove attribute braking').click();
  await user.button('Remove it').click();
  await expect.poll(() => onDisk(project, (_, { scheme }) => scheme.attributes.length)).toBe(1);
  expect([now().attributes, now().boxes.some((box) => box.attributes)]).toEqual([{ colour: '<i>blue</i>' }, false]);
});

test('a second person approves and sends back, and the history tells who did what', async ({
  page,
  project,
  start,
}) => {
  const { user, car, now } = start;
  const prompt = page.getByRole('textbox', { name: 'Who is reviewing?' });
  const named = Promise.withResolvers();
  await page.route(/nameReviewer/, (request) => named.promise.then(() => request.continue()));
  await user.type('Who is reviewing?', 'first');
  await expect(prompt).toBeHidden();
  await user.press('w');
  named.resolve(undefined);
  await user.saved(`Move track ${car.id}`);
  await user.press('Enter');
  await user.saved(`Accept track ${car.id}`);
  const other = await user.selectedId();
  await user.press('Enter', 'Control+z', 'Control+y', 'Control+Enter');
  await expect(page.getByText(`first accepted track ${other}, so a second person has to approve it.`)).toBeVisible();

  await command(user, 'reviewer name');
  await answer(user, 'second');
  await expect(user.button('Approve')).toBeVisible();
  await user.press('Control+Shift+Enter');
  await answer(user, 'Too long');
  await user.saved(`Send back track ${other}`);
  expect(await user.selectedId()).toBe(car.id);
  await user.press('Control+Enter');
  await user.saved(`Approve track ${car.id}`);
  expect(now()).toMatchObject({
    editedBy: { name: 'first' },
    acceptedBy: { name: 'first' },
    approval: { state: 'approved', name: 'second' },
  });
  expect(stored(project).find(({ id }) => id === other)).toMatchObject({
    accepted: false,
    approval: { state: 'returned' },
    notes: [{ text: 'Too long', written: { name: 'second' } }],
  });

  await page.reload();
  await user.goTo(0);
  await expect(prompt).toBeHidden();
  const steps = page.getByRole('list', { name: 'Steps' }).getByRole('listitem');
  await user.press('Shift+H');
  await expect(steps).toHaveText([
    /Approve.*second/,
    /Send back.*second/,
    /Accept.*first/,
    /Accept/,
    /Move.*first/,
    /generated/,
  ]);
  await user.press('End', 'ArrowUp', 'Enter');
  await expect(user.inspector).toContainText('Approved by second');
  await expect(page.getByRole('textbox', { name: 'Frame' })).toHaveValue(String(FRAME + 1));

  await user.press('Shift+H');
  await expect(steps).toHaveCount(6);
  await user.press('End', 'ArrowUp', 'Shift+Enter');
  await user.saved(`Move track ${car.id}`);
  await expect(user.inspector).toContainText('Edited by first');
  expect(stored(project).some(({ accepted }) => accepted)).toBe(false);
  await user.press('Shift+H');
  await expect(steps.first()).toContainText('undone');
  await user.press('Home', 'Shift+Enter');
  await user.saved(`Approve track ${car.id}`);
  await expect(user.inspector).toContainText('Approved by second');
  await user.press('r');
  await user.saved(`Flip track ${car.id}`);
  expect(now().approval).toBeUndefined();
});

test('a scheme is saved and loaded, and another tool’s labels are imported to be corrected', async ({
  page,
  folder,
  project,
  start,
}) => {
  const { user, car } = start;
  await user.button('Edit the classes').click();
  await page.getByLabel('Colour of car').fill('#102030');
  await user.type('Usual length of car', '3,9');
  await user.type('New attribute', 'parked');
  await user.button('Save the scheme…').click();
  await user.button('Save here').click();
  await expect(page.getByText(/^Saved as /)).toBeVisible();
  const saved = JSON.parse(readFileSync(join(folder, 'junction-scheme.json'), 'utf8'));
  expect(saved.classes[0]).toMatchObject({ name: 'car', colour: '#102030', size: { length: 3.9 } });
  await user.button('Reset the colour and size of car').click();
  await user.button('Remove attribute parked').click();
  await user.button('Load a scheme…').click();
  await pick(page, 'junction-scheme.json');
  await expect(page.getByRole('textbox', { name: 'Usual length of car' })).toHaveValue('3.90');
  await user.press('Escape');

  const rows = car.boxes.map(({ time, x, y, z, yaw }) => [time, 'a', 'Car', x, y, z, 4, 2, 1.5, yaw, 0.4, 'no', 7]);
  const header = 'time,track,class,x,y,z,length,width,height,yaw,score,parked,age';
  writeFileSync(join(folder, 'theirs.csv'), [header, ...rows].join('\n'));
  const before = stored(project);
  await command(user, 'import labels');
  await user.button('Choose a file…').click();
  await pick(page, 'theirs.csv');
  await expect(page.getByText(/left out the columns age/)).toBeVisible();
  await user.button('Done').click();
  await expect(user.box('a').locator('..')).toHaveCSS('color', 'rgb(16, 32, 48)');
  await user.press('ArrowDown', 'r');
  await user.saved('Flip track a');
  expect(stored(project)).toMatchObject([{ id: 'a', class: 'car', attributes: { parked: false }, edited: true }]);
  await user.press('Control+z', 'Control+z');
  await user.saved('Load the scheme junction-scheme.json');
  expect(stored(project)).toEqual(before);
});
