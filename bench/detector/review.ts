import { Project } from '../../src-main/project/project';
import { accept, edit, patchOf, type Change } from '../../src-shared/edits/change';
import { adoptCandidates, dismissCandidates } from '../../src-shared/edits/decisions';
import type { Track } from '../../src-shared/model/labels';
import { openRun } from '../labelling';
import { Judgement } from '../review/judge';
import { Reviewer } from '../review/reviewer';

/** Boxes that an edit must mend: a second's worth, in the towns. */
const WORTH_MENDING = 5;

/**
 * Plays one round of a review, and stores it as the window would. Its reviewer knows the reference only within the region,
 * and accepts all tracks and dismisses all candidates beyond it, so it leaves mistakes as a person does.
 */
export async function review(path: string): Promise<void> {
  const project = Project.open(path, 'write');
  const { labels, index, agents, region, cacheFolder } = project;
  if (!index) throw new Error(`${path} has not been run.`);
  if (!labels.reviewed) {
    const [tracks, candidates] = [labels.tracks('working'), labels.tracks('candidates')];
    const start = new Judgement({ reference: labels.tracks('reference'), predictions: tracks, region, agents }, tracks);
    const reviewer = new Reviewer(openRun({ agents, cacheFolder, ...index }), start);
    await reviewer.goThroughTracks(WORTH_MENDING);
    const left = await reviewer.goThroughCandidates(candidates, WORTH_MENDING);
    await reviewer.goThroughFlags(WORTH_MENDING);
    await reviewer.watch(WORTH_MENDING);

    const { judgement } = reviewer.now;
    const commit = (change: Change) => labels.change(patchOf('working', change));
    const decided = () => new Map(labels.tracks('decided').map((track) => [track.id, track]));
    const without = (some: Track[], others: Track[]) => some.filter((track) => !others.includes(track));
    commit(edit('Correct', without(tracks, judgement.tracks), without(judgement.tracks, tracks)));
    commit(adoptCandidates(without(candidates, left), [], decided()));
    commit(dismissCandidates(left, decided()));
    commit(accept(labels.tracks('working'), true));
    console.log(
      `${project.name}: the review took F1 from ${start.rates.f1?.toFixed(3)} to ${judgement.rates.f1?.toFixed(3)}.`,
    );
  }
  project.close();
}
