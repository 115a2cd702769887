import { boxAt, endOf, headway, startOf } from '../../src-shared/edits/boxes';
import { edit } from '../../src-shared/edits/change';
import { flipHeading } from '../../src-shared/edits/correct';
import { classOfSize, newTrack, parkedTrack } from '../../src-shared/edits/create';
import { isWithin } from '../../src-shared/edits/range';
import { CLASS_FACTS } from '../../src-shared/model/classes';
import { InputError, messageOf } from '../../src-shared/errors';
import { covers } from '../../src-shared/geometry/footprint';
import { distance, type Point2 } from '../../src-shared/geometry/planar';
import type { Box, Footprint } from '../../src-shared/model/labels';
import { HEIGHT_STEP, type ScenePoints } from '../../src-shared/model/scene';
import { renamed } from '../../src-shared/model/scheme';
import { clamp, median } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { counted } from '../../src-shared/wording';
import { boundsOf } from '../scene/grid-view';
import { api } from '../state/api';
import { app } from '../state/app.svelte';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';
import { framesInWords } from '../timeline/range';
import { working } from './actions';

/** A box drawn from its tail to its nose, as wide as road users of that length are. */
export function footprintBetween(tail: Point2, nose: Point2): Footprint {
  const length = Math.max(0.4, distance(tail, nose));
  const width = length < 1.3 ? Math.min(length, 0.7) : length < 2.6 ? 0.7 : length < 6.5 ? 1.85 : 2.5;
  return {
    x: (tail.x + nose.x) / 2,
    y: (tail.y + nose.y) / 2,
    length,
    width,
    yaw: Math.atan2(nose.y - tail.y, nose.x - tail.x),
  };
}

/** The ground about a footprint, and the top of what stands in it; NaN where no point tells. */
function levelsAt(footprint: Footprint, { origin, xyz, height }: ScenePoints): { ground: number; top: number } {
  const grounds: number[] = [];
  let top = NaN;
  for (let i = 0; i < height.length; i++) {
    if (height[i] < 255) grounds.push(origin[2] + xyz[3 * i + 2] - height[i] * HEIGHT_STEP);
    const inside = covers(footprint, { x: origin[0] + xyz[3 * i], y: origin[1] + xyz[3 * i + 1] });
    if (inside && !(height[i] * HEIGHT_STEP <= top)) top = height[i] * HEIGHT_STEP;
  }
  return { ground: median(grounds), top };
}

/** With no points to go by: the foot of the nearest box, or else a usual sensor's height below the first agent. */
function guessGround(review: Review, at: Point2, time: number): number {
  const [nearest] = [...review.labels.sets.working.values()]
    .flatMap((track) => boxAt(track, time) ?? [])
    .sort((a, b) => distance(a, at) - distance(b, at));
  const { scans } = review.agents[0];
  return nearest ? nearest.z - nearest.height / 2 : scans[nearestInTime(scans, time)].pose.z - 1.7;
}

async function standing(review: Review, footprint: Footprint): Promise<Box> {
  const { frame, time } = review.playhead;
  const query = { first: frame, last: frame, limit: 5000, bounds: boundsOf([footprint], footprint.length / 2 + 2) };
  // A box can be drawn without the recording.
  const points = await review.source.ask('scene/points', query).catch(() => undefined);
  const { ground, top } = points ? levelsAt(footprint, points) : { ground: NaN, top: NaN };
  const name = classOfSize(footprint);
  const { usual, plausible } = CLASS_FACTS[name === 'other' ? 'truck' : name];
  const height = top >= plausible.height[0] ? clamp(top, ...plausible.height) : usual.height;
  const foot = Number.isNaN(ground) ? guessGround(review, footprint, time) : ground;
  return { ...footprint, time, z: foot + height / 2, height, vx: 0, vy: 0 };
}

/** Metres that a track must go backwards to be taken for pointing the wrong way. */
const BACKWARDS = 1;

/** What is known of a new object. */
interface Known {
  /** Unless the user said which end is the nose, the track points the way that it travels. */
  nose: 'drawn' | 'unknown';
  parked?: boolean;
  className?: string;
}

/** Reference labels must owe nothing to the method, so only the working set's are followed. */
async function addTrack(review: Review, { nose, parked, className }: Known, find: () => Promise<Box>): Promise<void> {
  const { set, frames, range } = review;
  review.playhead.pause();
  let trouble: string | undefined;
  const [box, followed] = await working(review, 'Following…', async (): Promise<[Box, Box[]]> => {
    const box = await find();
    review.marker = { box, label: 'New track' };
    review.take('select');
    const held = frames.filter(({ time }) => parked && (!range || isWithin(range, time)));
    if (set === 'reference') return [box, held.map(({ time }) => ({ ...box, time }))];
    return [
      box,
      await api
        .call('scene/followBox', { box, direction: 'both', parked, range })
        .catch((error: unknown) => ((trouble = messageOf(error)), [])),
    ];
  });
  const { classes } = review.labels;
  const guess = renamed(classOfSize(box), app.project?.renames ?? []);
  const asFound = (parked ? parkedTrack : newTrack)(
    review.labels.newId(set),
    className ?? (classes.includes(guess) ? guess : (classes[0] ?? guess)),
    box,
    followed,
  );
  const backwards = headway(asFound.boxes) < -BACKWARDS;
  const track = backwards && nose === 'unknown' ? flipHeading(asFound, box.time) : asFound;
  review.labels.commit(set, edit(`Draw track ${track.id}`, [], [track]));
  if (review.set === set) review.select(track.id);
  review.range = undefined;
  if (trouble) messages.show(`The box was added, but could not be followed: ${trouble}`, 'warning');
  else if (parked)
    messages.show(
      `Track ${track.id} stands here in ${framesInWords(review, { start: startOf(track), end: endOf(track) })}.`,
    );
  else if (set === 'reference') messages.show('Now go to a later frame and drag the dashed box onto the object.');
  else if (backwards && nose === 'drawn')
    messages.show(`As drawn, track ${track.id} travels backwards. R flips it.`, 'warning');
  else messages.show(`Track ${track.id} was followed through ${counted(track.boxes.length, 'frame')}.`);
}

export function drawTrack(review: Review, footprint: Footprint): Promise<void> {
  return addTrack(review, { nose: 'drawn', parked: review.tool === 'parked' }, () => standing(review, footprint));
}

/** A new object with the size and heading of `like`, on the ground at its place. */
export function pasteTrack(review: Review, like: Box, className: string, parked: boolean): Promise<void> {
  return addTrack(review, { nose: 'unknown', parked, className }, async () => {
    const box = await standing(review, like);
    return { ...box, height: like.height, z: box.z + (like.height - box.height) / 2 };
  });
}

/** Tracks the cluster at a point, or the nearest within `reach` metres. */
export function trackCluster(review: Review, at: Point2, reach: number): Promise<void> {
  const { frame, time } = review.playhead;
  return addTrack(review, { nose: 'unknown' }, async () => {
    const clusters = await review.source.ask('scene/clusters', { first: frame, last: frame });
    const [cluster] = clusters
      .filter((box) => covers(box, at, reach))
      .sort((a, b) => distance(a, at) - distance(b, at));
    if (!cluster) throw new InputError('There is no cluster here. Click a dotted box, or press B and draw one.');
    return { ...cluster, time };
  });
}

export function closeRegion(review: Review, corners: Point2[]): void {
  if (corners.length < 3) throw new InputError('A region needs three corners or more.');
  const polygon = corners.map(({ x, y }): [number, number] => [x, y]);
  review.commit({
    description: 'Draw a region',
    before: [],
    after: [],
    region: [...review.labels.region, { polygon }],
  });
  review.take('select');
  review.view.layers.region = true;
}

/** While a region is being drawn, undoing means its last corner. False if there is none. */
export function takeCornerBack(review: Review): boolean {
  const corner = review.outline.at(-1);
  if (!corner) return false;
  review.undoneCorners.push(corner);
  review.outline = review.outline.slice(0, -1);
  return true;
}

export function putCornerBack(review: Review): boolean {
  const corner = review.undoneCorners.pop();
  if (corner) review.outline = [...review.outline, corner];
  return corner !== undefined;
}

/** What Enter does with a tool in hand: its work at the middle of the view, so that none needs a pointer. */
export function useToolByKey(review: Review): unknown {
  const { centre, bounds } = review.viewport;
  const parked = review.tool === 'parked';
  if (parked || review.tool === 'draw')
    return addTrack(review, { nose: 'unknown', parked }, () =>
      standing(review, { ...centre, length: 4.5, width: 1.85, yaw: 0 }),
    );
  if (review.tool === 'cluster') return trackCluster(review, centre, (bounds.maxY - bounds.minY) / 2);
  const { minX, minY, maxX, maxY } = bounds;
  const view = [
    { x: minX, y: minY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
    { x: minX, y: maxY },
  ];
  return closeRegion(review, review.outline.length > 0 ? review.outline : view);
}
