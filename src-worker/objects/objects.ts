import type { Track } from '../../src-shared/model/labels';
import type { Bounds } from '../../src-shared/model/scene';
import type { BlockIndex } from '../background/blocks';
import { BLOCK } from '../background/map-constants';
import { distanceTo } from '../parked/gathering';
import { spansOf, type Plan } from '../plan';
import type { StageClock } from '../stage-clock';
import type { TaskRunner } from '../tasks';

type Found = Omit<Track, 'id'>;

/** Frames to a task where clusters are not tracked. */
const BATCH = 50;
/** Metres beyond an area within which moving objects may hide or touch what is parked in it. */
const REACH = 20;

/** Moving objects, then the parked vehicles among what they leave; in the grid's plane, the `own` tracks first. */
export async function findObjects(
  plan: Plan,
  own: Found[],
  blocks: BlockIndex[],
  run: TaskRunner,
  clock: StageClock,
): Promise<Found[]> {
  const { tracking, cellSize, minDuration } = plan.settings;
  const ownBoxes = own.flatMap(({ boxes }) => boxes);
  const tasks = tracking
    ? [run('trackObjects', ownBoxes)]
    : spansOf(plan.frames.length, BATCH).map((span) => run('untrackedObjects', span, ownBoxes));
  const moving = (await clock.watch('Moving objects', tasks)).flat();
  const movers = [...ownBoxes, ...(tracking ? moving.flatMap(({ boxes }) => boxes) : [])];
  const side = BLOCK * cellSize;
  const areas = blocks.map(({ column, row }): Bounds => ({
    minX: column * side,
    minY: row * side,
    maxX: (column + 1) * side,
    maxY: (row + 1) * side,
  }));
  const parked = await clock.watch(
    'Parked vehicles',
    areas.map((area) =>
      run(
        'parkedVehicles',
        area,
        movers.filter((box) => distanceTo(area, box) < REACH),
      ),
    ),
  );
  const lasts = ({ boxes }: Found): boolean => !tracking || boxes[boxes.length - 1].time - boxes[0].time >= minDuration;
  return [...own, ...moving.filter(lasts), ...parked.flat()];
}
