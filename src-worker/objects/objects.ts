import type { Box, Track } from '../../src-shared/model/labels';
import type { Bounds } from '../../src-shared/model/scene';
import type { BlockIndex } from '../background/blocks';
import { BLOCK } from '../background/map-constants';
import { distanceTo } from '../parked/gathering';
import { seedSpansOf, spansOf, type FrameSpan, type Plan } from '../plan';
import type { StageClock } from '../stage-clock';
import type { TaskRunner } from '../tasks';

type Found = Omit<Track, 'id'>;

/** Frames to a task that clusters them, and to one that makes objects of the clusters without tracking. */
const CLUSTER_BATCH = 6;
const UNTRACKED_BATCH = 50;
/** Metres beyond an area within which moving objects may hide or touch what is parked in it. */
const REACH = 20;

/** Clusters, moving objects, then the parked vehicles among what they leave; in the grid's plane, the `own` tracks first. */
export async function findObjects(
  plan: Plan,
  own: Found[],
  blocks: BlockIndex[],
  run: TaskRunner,
  clock: StageClock,
): Promise<Found[]> {
  const { tracking, cellSize, minDuration } = plan.settings;
  const ownBoxes = own.flatMap(({ boxes }) => boxes);
  const moving = await (tracking ? tracked : untracked)(plan, ownBoxes, run, clock);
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

function batchesOf({ first, last }: FrameSpan): FrameSpan[] {
  return spansOf(last - first + 1, CLUSTER_BATCH).map((batch) => ({
    first: first + batch.first,
    last: first + batch.last,
  }));
}

/**
 * The tracker is one task, next in line after its first span's clusters; the other threads cluster on ahead of it. They
 * take each span from its end, so that if it catches up and clusters frames itself, few are done twice. On one thread
 * it clusters all later spans, and its time then counts as theirs.
 */
async function tracked(plan: Plan, known: Box[], run: TaskRunner, clock: StageClock): Promise<Found[]> {
  const cluster = (span: FrameSpan): Promise<void> => run('clusterFrames', span);
  const [first, ...later] = seedSpansOf(plan).map(batchesOf);
  const leading = first.map(cluster);
  const tracks = run('trackObjects', known);
  // It is awaited below, unless clustering fails first.
  tracks.catch(() => {});
  await clock.watch('Clusters', [...leading, ...later.flatMap((batches) => batches.reverse()).map(cluster)]);
  return (await clock.watch('Moving objects', [tracks])).flat();
}

async function untracked(plan: Plan, known: Box[], run: TaskRunner, clock: StageClock): Promise<Found[]> {
  const count = plan.frames.length;
  await clock.watch(
    'Clusters',
    spansOf(count, CLUSTER_BATCH).map((span) => run('clusterFrames', span)),
  );
  const tasks = spansOf(count, UNTRACKED_BATCH).map((span) => run('untrackedObjects', span, known));
  return (await clock.watch('Moving objects', tasks)).flat();
}
