import { bareBox, expectedBox } from '../../src-shared/edits/boxes';
import { correctBox } from '../../src-shared/edits/correct';
import { LEAST_RETURNS, returnsIn, withoutHidden } from '../../src-shared/edits/hidden';
import { extendFollowing } from '../../src-shared/edits/span';
import { betweenKeyframes, deleteWithin, holdWithin, parkedAt, retracked } from '../../src-shared/edits/stretch';
import type { Box, Track } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import type { Run } from '../../src-worker/method/stage';
import { followBox } from '../../src-worker/queries/following/follow-box';
import { supportOf } from '../../src-worker/queries/support';
import { drawnOn } from './drawing';
import type { Judgement } from './judge';

/** What a reviewer might do to a track: a name for each step of the history, and what is left of the track. */
export interface Mend {
  edits: string[];
  track?: Track;
}

/** The app's own edits that suit what is wrong with a track. */
export async function mendsOf(run: Run, judgement: Judgement, track: Track): Promise<Mend[]> {
  const { frames } = run;
  const inFrame = (time: number): number => frames[nearestInTime(frames, time)].time;
  const inFrames = ({ start, end }: { start: number; end: number }) => ({ start: inFrame(start), end: inFrame(end) });

  const spans = judgement.falseSpans(track).map(inFrames);
  const mends: Mend[] = spans.length > 0 ? [{ edits: ['delete'] }] : [];
  spans.forEach(({ start }, first) => {
    for (const { end } of spans.slice(first))
      mends.push({ edits: ['delete a range'], track: deleteWithin(track, { start, end }) });
  });

  const returns = spans.length > 0 && (await returnsIn([track], (boxes) => supportOf(run, { boxes })));
  for (const least of LEAST_RETURNS)
    if (returns) mends.push({ edits: ['delete hidden boxes'], track: withoutHidden(track, returns, least) });

  for (const truth of judgement.objectsOf(track)) {
    for (const missed of judgement.missedStretches(truth)) {
      const range = inFrames(missed);
      const placed = (near: Box): Box => {
        const { time, x, y } = drawnOn(run, truth, near);
        return { ...expectedBox(track, time), x, y };
      };
      const middle = placed(missed.box);
      const follow = (box: Box, rest: object) => followBox(run, { box: bareBox(box), direction: 'both', ...rest });
      const moved = correctBox(track, middle, frames);
      const again = await follow(middle, { range: betweenKeyframes(moved, middle.time) });
      const { time } = track.boxes[nearestInTime(track.boxes, middle.time)];
      const last = expectedBox(track, time);
      const held = { start: Math.min(range.start, time), end: Math.max(range.end, time) };
      mends.push(
        { edits: ['extend'], track: await extendFollowing(track, frames, (query) => followBox(run, query)) },
        { edits: ['hold still'], track: holdWithin(track, held, time, frames) },
        { edits: ['track again'], track: retracked(track, last, await follow(last, { range: held }), frames) },
        { edits: ['park'], track: parkedAt(track, last, await follow(last, { parked: true })) },
        { edits: ['move'], track: moved },
        { edits: ['move'], track: correctBox(track, middle, frames, 'all') },
        ...[missed.start, missed.end].map((end) => ({
          edits: ['move'],
          track: correctBox(track, placed(expectedBox(truth, end)), frames),
        })),
        { edits: ['move', 'track again'], track: retracked(moved, middle, again, frames) },
      );
    }
  }
  return mends;
}
