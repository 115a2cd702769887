import type { Locator, Page } from '@playwright/test';
import { openDatabase } from '../../src-main/project/database';
import { Labels } from '../../src-main/project/labels';
import { Properties } from '../../src-main/project/properties';
import type { LabelSet } from '../../src-shared/api/labels';
import { distance, type Point2 } from '../../src-shared/geometry/planar';
import type { Track } from '../../src-shared/model/labels';
import { expect, sceneReady } from './window';

/** What is on disk, read beside the running app. */
export function onDisk<T>(project: string, read: (properties: Properties, labels: Labels) => T): T {
  const db = openDatabase(project, 'read');
  try {
    const properties = new Properties(db);
    return read(properties, new Labels(db, properties));
  } finally {
    db.close();
  }
}

export const stored = (project: string, set: LabelSet = 'working') =>
  onDisk(project, (_, labels) => labels.tracks(set));

export const storedTrack = (project: string, id: string, set?: LabelSet) =>
  stored(project, set).find((track) => track.id === id);

/** The car that travels furthest, of those that carry no sensor and are in every frame: whatever the method, it is found. */
export function clearestCar(tracks: Track[]): Track {
  const most = Math.max(...tracks.map(({ boxes }) => boxes.length));
  const travel = ({ boxes }: Track) => distance(boxes[0], boxes.at(-1));
  return tracks
    .filter(({ agent, boxes }) => !agent && boxes[0].length > 3 && boxes.length >= most - 1)
    .sort((a, b) => travel(b) - travel(a))[0];
}

/** A person at the window: nothing but pointer, keys and eyes. */
export class Reviewer {
  readonly inspector: Locator;
  readonly scene: Locator;

  constructor(readonly page: Page) {
    this.inspector = page.getByRole('region', { name: 'Selected track' });
    this.scene = page.getByRole('region', { name: 'Scene' });
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  box(id: string) {
    return this.scene.locator(`[data-track="${id}"]`);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(label: string, text: string) {
    await this.page.getByRole('textbox', { name: label, exact: true }).fill(text);
    await this.press('Enter');
  }

  /** Waits until the window says that this step of the history is saved. */
  async saved(step: string) {
    await expect(this.button('Undo')).toHaveAttribute('title', `Undo: ${step} (Ctrl+Z)`);
    await expect(this.page.getByRole('status', { name: 'Saving' })).toHaveText('Saved');
  }

  async goTo(frame: number) {
    await this.type('Frame', String(frame + 1));
    await sceneReady(this.page);
  }

  async centreOf(target: Locator): Promise<Point2> {
    const { x, y, width, height } = await target.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** Pixels to a metre, from the scale bar. */
  async scale() {
    const bar = this.scene.getByRole('img', { name: /^Scale/ });
    return (await bar.locator('span').boundingBox()).width / parseFloat(await bar.textContent());
  }

  async click(at: Point2) {
    await this.page.mouse.click(at.x, at.y);
  }

  /** Clicks the track's box, brings it to the middle of the view and zooms in on it. */
  async select(id: string) {
    await this.click(await this.centreOf(this.box(id)));
    await expect(this.inspector.getByRole('heading')).toHaveText(`Track ${id}`);
    await this.press('l');
    while ((await this.scale()) < 14) await this.press('+');
    await this.press('l');
    await sceneReady(this.page);
  }

  /** With `during`, something is done before the button is released. */
  async drag(from: Point2, by: Point2, during?: () => Promise<unknown>) {
    const { mouse } = this.page;
    await mouse.move(from.x, from.y);
    await mouse.down();
    await mouse.move(from.x + by.x, from.y + by.y, { steps: 2 });
    await during?.();
    await mouse.up();
  }

  /** Draws a box from tail to nose, about a point of the screen. */
  async draw(at: Point2, { length, yaw }: { length: number; yaw: number }, tool = 'b') {
    const pixels = length * (await this.scale());
    const by = { x: pixels * Math.cos(yaw), y: -pixels * Math.sin(yaw) };
    await this.press(tool);
    await this.drag({ x: at.x - by.x / 2, y: at.y - by.y / 2 }, by);
  }

  async selectedId() {
    return (await this.inspector.getByRole('heading').textContent()).replace('Track ', '');
  }
}
