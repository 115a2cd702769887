import type { TrainingQueries } from '../../../src-shared/model/training';
import { Adviser } from '../../method/learned/adviser';
import { linkedTracks } from '../../method/linking/linking';
import { findingsOf } from '../../method/linking/stage';
import { oddsOf, verdictOn } from '../../method/scoring/scorer';
import { lasting, selected } from '../../method/scoring/selection';
import type { Run } from '../../method/stage';
import { tracksInWorld } from '../../method/world';

type Trial = TrainingQueries['trial'];

/** Links the run's tracklets again, as it would have with this model. */
export async function trialOf(run: Run, { card, watched }: Parameters<Trial>[0]): Promise<ReturnType<Trial>> {
  const linked = linkedTracks(await findingsOf(run), run.frames, new Adviser(card, watched));
  const scored = lasting(linked, run.settings.minDuration);
  const tracks = scored.map(({ track }) => track);
  const labels = new Set(selected(tracks).labels);
  return tracksInWorld(run.frames, tracks).map((track, k) => ({
    track,
    isLabel: labels.has(tracks[k]),
    odds: oddsOf(scored[k].features),
    opinion: verdictOn(scored[k].features),
  }));
}
