import { boxAt } from '../../src-shared/edits/boxes';
import { distance } from '../../src-shared/geometry/planar';
import { CLASS_FACTS } from '../../src-shared/model/classes';
import { stored, storedTrack } from '../support/reviewer';
import { FRAME, test } from '../support/selected-car';
import { expect } from '../support/window';

test('a range is held still, interpolated, deleted and tracked again', async ({ page, start }) => {
  const { user, car, boxOf, now } = start;
  const range = page.getByRole('group', { name: 'Range' });
  const chooseTen = () => user.press('{', 'Shift+ArrowRight', '}', 'Shift+ArrowLeft');
  const worstMiss = () => Math.max(...car.boxes.map((box) => distance(box, boxAt(now(), box.time) ?? box)));

  const timeline = await page.getByRole('slider', { name: 'Timeline' }).boundingBox();
  await page.keyboard.down('Shift');
  await user.drag({ x: timeline.x + timeline.width / 4, y: timeline.y + 8 }, { x: timeline.width / 2, y: 0 });
  await page.keyboard.up('Shift');
  await expect(range).toContainText(/In frames 8–2[34]/);
  await user.press('Escape');
  await expect(range).toBeHidden();
  await user.goTo(FRAME);

  await chooseTen();
  await user.button('Hold still').click();
  await user.saved(`Hold track ${car.id} still`);
  expect(distance(boxOf(now(), FRAME + 10), boxOf(car))).toBeLessThan(1e-6);
  await user.press('Control+z');
  await expect(user.button('Undo')).toBeDisabled();

  await chooseTen();
  await user.press('Delete');
  await user.saved(`Delete frames 16–26 of track ${car.id}`);
  expect(now().boxes).toHaveLength(car.boxes.length - 11);
  await chooseTen();
  await user.press('Shift+K');
  await user.saved(`Interpolate track ${car.id}`);
  expect(now().boxes).toHaveLength(car.boxes.length);
  expect(worstMiss()).toBeLessThan(0.7);

  await user.press('p');
  await user.saved(`Make track ${car.id} static`);
  await user.press('Shift+T');
  await user.saved(`Track ${car.id} again`);
  expect(now().motion).toBe('dynamic');
  expect(worstMiss()).toBeLessThan(1);

  await user.press('Home', 'p', 'Control+k');
  await page.getByRole('combobox', { name: 'Find a command' }).fill('hidden no returns');
  await user.press('Enter');
  await user.saved(`Delete hidden boxes of track ${car.id}`);
  expect(now().boxes[0].time).toBe(car.boxes[0].time);
  expect(now().boxes.length).toBeLessThan(car.boxes.length - 5);
});

test('the palette finds commands; sizes are set, fitted and copied; boxes are pasted and duplicated', async ({
  page,
  project,
  start,
}) => {
  const { user, car, boxOf, now } = start;
  await user.press('Control+k');
  await page.getByRole('combobox', { name: 'Find a command' }).pressSequentially('class');
  await expect(page.getByRole('listbox', { name: 'Commands' }).getByRole('option').first()).toContainText('usual size');
  await user.press('ArrowDown', 'ArrowDown', 'Enter');
  await user.saved(`Make track ${car.id} van`);
  expect(now().accepted).toBeFalsy();

  await user.press('Control+c', 'Shift+U');
  await user.saved(`Give track ${car.id} the usual size`);
  expect(boxOf(now())).toMatchObject(CLASS_FACTS.van.usual);
  await user.press('Shift+G');
  await user.saved(`Fit track ${car.id} to all its points`);
  expect(boxOf(now()).length).toBeCloseTo(boxOf(car).length, 0);
  await user.press('Control+Shift+v');
  await user.saved(`Give track ${car.id} the copied size`);
  expect(boxOf(now()).length).toBe(boxOf(car).length);

  await user.press('ArrowRight', 'Control+v');
  await user.saved(`Paste a box into track ${car.id}`);
  expect(boxOf(now(), FRAME + 1)).toMatchObject({ x: boxOf(car).x, y: boxOf(car).y, keyframe: true });

  await user.press('Control+d');
  await user.saved(`Duplicate track ${car.id}`);
  const twin = storedTrack(project, await user.selectedId());
  expect(twin.boxes).toHaveLength(car.boxes.length);
  expect(distance(boxOf(twin), boxOf(now()))).toBeCloseTo(boxOf(car).width + 0.3, 6);

  const parked = stored(project).find(
    ({ motion, agent, boxes }) => motion === 'static' && !agent && boxes[0].length > 3,
  );
  await user.press('0');
  await user.select(parked.id);
  const place = await user.centreOf(user.box(parked.id));
  const expectParkedAnew = async () => {
    await expect(page.getByText(/^Track \d+ stands here in frames 1–/)).toBeVisible();
    const id = await user.selectedId();
    await user.saved(`Draw track ${id}`);
    const { motion, boxes } = storedTrack(project, id);
    expect([motion, boxes.length]).toEqual(['static', parked.boxes.length]);
    expect(distance(boxes[0], parked.boxes[0])).toBeLessThan(0.3);
    expect(boxes[0].z - boxes[0].height / 2).toBeCloseTo(parked.boxes[0].z - parked.boxes[0].height / 2, 0);
    return id;
  };
  await user.press('Control+c', 'Shift+Delete');
  await user.draw(place, parked.boxes[0], 'Shift+B');
  await expectParkedAnew();
  await user.press('Shift+Delete');
  await page.mouse.move(place.x, place.y);
  await user.press('Control+v');
  const id = await expectParkedAnew();

  await user.press(']', 'Shift+P');
  await user.saved(`Park track ${id}`);
  expect(storedTrack(project, id).boxes).toHaveLength(parked.boxes.length);
});
