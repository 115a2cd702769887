import { movingChains } from '../../src-shared/edits/checker';
import { freeId, newTrack, parkedTrack } from '../../src-shared/edits/create';
import { trackOfCandidate } from '../../src-shared/edits/decisions';
import { flagsOf } from '../../src-shared/edits/flags';
import { LEAST_RETURNS, returnsIn, withoutHidden } from '../../src-shared/edits/hidden';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Run } from '../../src-worker/method/stage';
import { answer } from '../../src-worker/queries/answers';
import { followBox } from '../../src-worker/queries/following/follow-box';
import { supportOf } from '../../src-worker/queries/support';
import { drawnOn } from './drawing';
import type { Judgement } from './judge';
import { mendsOf } from './mends';

/** Edits that belong together, and how things stand after them. */
interface Step {
  edits: string[];
  judgement: Judgement;
}

/** How things stand at some point of a review. */
export interface Progress {
  edits: string[];
  looks: number;
  judgement: Judgement;
}

export const inQueueOrder = (tracks: Track[]): Track[] =>
  [...tracks].sort((a, b) => (a.confidence ?? 1) - (b.confidence ?? 1));

/**
 * Knows the reference, but meets errors only through the queues and the flags. Of the edits that suit an error, it makes
 * the one that mends most boxes, and none that mends fewer than it is told.
 */
export class Reviewer {
  /** After each step. */
  readonly history: Progress[];
  private looks = 0;

  constructor(
    private readonly run: Run,
    start: Judgement,
  ) {
    this.history = [{ edits: [], looks: 0, judgement: start }];
  }

  get now(): Progress {
    return { ...this.history[this.history.length - 1], looks: this.looks };
  }

  /** Selects all tracks, and deletes their hidden boxes if the reference is one that leaves such boxes out. */
  async deleteHidden(least: number): Promise<void> {
    const before = this.now.judgement;
    const { tracks } = before;
    const returns = await returnsIn(tracks, (boxes) => supportOf(this.run, { boxes }));
    const [judgement] = LEAST_RETURNS.map((fewest) =>
      before.after(
        tracks,
        tracks.flatMap((track) => withoutHidden(track, returns, fewest) ?? []),
      ),
    ).sort((a, b) => a.errors - b.errors);
    if (before.errors - judgement.errors >= least) this.take([{ edits: ['delete hidden boxes'], judgement }]);
  }

  async goThroughTracks(least: number): Promise<void> {
    for (const { id } of inQueueOrder(this.now.judgement.tracks)) {
      this.looks++;
      this.take(await this.mending(this.now.judgement, id, least));
    }
  }

  /** Returns those that it did not take. */
  async goThroughCandidates(candidates: Track[], least: number): Promise<Track[]> {
    const left: Track[] = [];
    for (const candidate of candidates) {
      this.looks++;
      if (!(await this.add('take a candidate', trackOfCandidate(candidate, this.newId()), least))) left.push(candidate);
    }
    return left;
  }

  async goThroughFlags(least: number): Promise<void> {
    const { run } = this;
    const clusters = (await answer(run, 'clusters', { first: 0, last: run.frames.length - 1 })) as Box[];
    const chains = movingChains(clusters.sort((a, b) => a.time - b.time));
    const support = (boxes: Box[]) => supportOf(run, { boxes });
    for (const flag of await flagsOf(this.now.judgement.tracks, run.frames, support, chains)) {
      this.looks++;
      for (const id of flag.tracks) this.take(await this.mending(this.now.judgement, id, least));
      for (const truth of flag.tracks.length === 0 ? this.now.judgement.missedAt(flag.box) : [])
        await this.draw(truth, flag.box, least);
    }
  }

  /** What no queue and no flag leads to is found only by watching the recording. */
  async watch(least: number): Promise<void> {
    for (const truth of this.now.judgement.unmet) {
      this.looks++;
      await this.draw(truth, this.now.judgement.missedStretches(truth)[0]?.box ?? truth.boxes[0], least);
    }
  }

  private async draw(truth: Track, near: Box, least: number): Promise<void> {
    const box = drawnOn(this.run, truth, near);
    const parked = truth.motion === 'static';
    const followed = await followBox(this.run, { box, direction: 'both', parked });
    const track = (parked ? parkedTrack : newTrack)(this.newId(), truth.class, box, followed);
    await this.add(parked ? 'draw as parked' : 'draw', track, least);
  }

  private newId(): string {
    return freeId(this.now.judgement.tracks.map(({ id }) => id));
  }

  /** A new track is worth having if it pays for itself and for all the mending that it needs. */
  private async add(edit: string, track: Track, least: number): Promise<boolean> {
    const before = this.now.judgement;
    const judgement = before.after([], [track]);
    if (judgement.objectsOf(track).every((truth) => before.missedStretches(truth).length === 0)) return false;
    const steps = [{ edits: [edit], judgement }, ...(await this.mending(judgement, track.id, least))];
    const gain = before.errors - steps[steps.length - 1].judgement.errors;
    const pays = gain >= least * steps.flatMap(({ edits }) => edits).length;
    if (pays) this.take(steps);
    return pays;
  }

  private async mending(from: Judgement, id: string, least: number): Promise<Step[]> {
    const track = from.tracks.find((other) => other.id === id);
    if (!track) return [];
    const worth = ({ edits, judgement }: Step): number => (from.errors - judgement.errors) / edits.length;
    const [best] = (await mendsOf(this.run, from, track))
      .map(({ edits, track: mended }) => ({ edits, judgement: from.after([track], mended ? [mended] : []) }))
      .sort((a, b) => worth(b) - worth(a));
    return best && worth(best) >= least ? [best, ...(await this.mending(best.judgement, id, least))] : [];
  }

  private take(steps: Step[]): void {
    for (const { edits, judgement } of steps)
      this.history.push({ edits: [...this.now.edits, ...edits], looks: this.looks, judgement });
  }
}
