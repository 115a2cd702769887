import { bareBox } from '../../src-shared/edits/boxes';
import { edit } from '../../src-shared/edits/change';
import { correctBox } from '../../src-shared/edits/correct';
import { keptInWords, shrinkageInWords } from '../../src-shared/edits/difference';
import { withSize } from '../../src-shared/edits/size';
import { InputError } from '../../src-shared/errors';
import { factsOf } from '../../src-shared/model/classes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { SceneQueries } from '../../src-shared/model/scene';
import { usualSize } from '../../src-shared/model/scheme';
import { nearestInTime } from '../../src-shared/timeline';
import { api } from '../state/api';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';
import { changeEach, correct, currentBox, unchanged, working } from './actions';

export function setUsualSize(review: Review): void {
  changeEach(
    review,
    'Give',
    (track) => {
      const size = usualSize(review.labels.scheme, track.class);
      if (!size) throw new InputError(`The class ${track.class} has no usual size. Give it one among the classes.`);
      return withSize(track, size, review.agents);
    },
    ' the usual size',
  );
}

/** `box` as the points would have it. A size that they show too little of for the track's class stays. */
async function fitted(review: Review, track: Track, query: Parameters<SceneQueries['fitBox']>[0]): Promise<Box> {
  const { box } = query;
  const plausible = factsOf(track.class)?.plausible;
  const least = plausible && { length: plausible.length[0], width: plausible.width[0], height: plausible.height[0] };
  const { x, y, z, length, width, height, yaw } = await working(review, 'Fitting…', () =>
    api.call('scene/fitBox', { ...query, least }),
  );
  const fit = { x, y, z, length, width, height, yaw };
  if (Object.entries(fit).every(([key, value]) => Math.abs(value - Number(box[key as keyof Box])) < 1e-3)) {
    throw new InputError('The points here give no better fit.');
  }
  return { ...box, ...fit };
}

function report(before: Box, after: Box, keepSize: boolean): void {
  const warning = shrinkageInWords(before, after);
  const words = [warning, keptInWords(before, after, keepSize)].filter(Boolean);
  if (words.length > 0) messages.show(words.join(' '), warning ? 'warning' : 'info');
}

export async function fitToPoints(review: Review, keepSize: boolean): Promise<void> {
  const [track, box] = currentBox(review);
  const target = await fitted(review, track, { box, keepSize });
  correct(review, track, target, 'Fit');
  report(box, target, keepSize);
}

/** Sizes, shifts and turns every box alike. */
export async function fitToGathered(review: Review): Promise<void> {
  const [track, { time }] = currentBox(review);
  const box = track.boxes[nearestInTime(track.boxes, time)];
  const target = await fitted(review, track, { box, keepSize: false, gathered: track.boxes.map(bareBox) });
  const after = correctBox(unchanged(review, track), target, review.frames, 'all');
  review.commit(edit(`Fit track ${track.id} to all its points`, [track], [after]));
  report(box, target, false);
}
