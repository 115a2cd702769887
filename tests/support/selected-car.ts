import { clearestCar, onDisk, Reviewer, stored, storedTrack } from './reviewer';
import { test as base } from './window';

export const FRAME = 15;

/** The project open at FRAME, with a car selected. */
export const test = base.extend({
  async start({ page, project, serve }, use) {
    const car = clearestCar(stored(project));
    const server = await serve(project);
    const user = new Reviewer(page);
    await user.goTo(FRAME);
    await user.select(car.id);
    const { frames } = onDisk(project, (properties) => properties.get('runIndex'));
    const boxOf = (track, frame = FRAME) => track.boxes.find((box) => box.time === frames[frame].time);
    await use({ user, car, server, boxOf, now: () => storedTrack(project, car.id) });
  },
});
