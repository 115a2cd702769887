import { groupBy } from '../groups';
import type { Box, Track } from '../model/labels';
import { inScope, type Comparison, type MatchedFrame, type Scope } from './matching';
import { longestFirst, stretchesOf, type Stretch } from './mistakes';
import { regionAt } from './region';

/** What the agent whose tracker is judged could not see of the reference. */
export interface Viewpoint {
  agent: string;
  seenByOthers: ReadonlySet<Box>;
  seenByNobody: ReadonlySet<Box>;
}

/** Reference boxes that would count, had the judged agent seen them. */
export interface Unseen {
  /** Boxes that only the other agents saw, and how many of those were predicted all the same. */
  onlyOthers: number;
  predicted: number;
  /** Boxes that no agent saw. */
  nobody: number;
  /** The tracks of the first, the longest stretch first. */
  objects: Stretch[];
}

/** All that a tracker cannot be blamed for missing: what its agent did not see, and that agent's own body. */
export function excusedBy({ agent, seenByOthers, seenByNobody }: Viewpoint, reference: Track[]): Set<Box> {
  const own = reference.filter((track) => track.agent === agent).flatMap((track) => track.boxes);
  return new Set([...seenByOthers, ...seenByNobody, ...own]);
}

export function unseenOf(viewpoint: Viewpoint, comparison: Comparison, scope: Scope, frames: MatchedFrame[]): Unseen {
  const { agent, seenByOthers, seenByNobody } = viewpoint;
  const hidden = comparison.reference
    .filter((track) => inScope(track, scope) && track.agent !== agent)
    .flatMap((track) => track.boxes.map((box) => ({ track, box })))
    .filter(({ box }) => !box.ignore && (seenByOthers.has(box) || seenByNobody.has(box)));
  const inRegion = [...groupBy(hidden, ({ box }) => box.time)]
    .sort(([a], [b]) => a - b)
    .flatMap(([time, sightings]) => {
      const contains = regionAt(comparison.region, comparison.agents, time);
      return sightings.filter(({ box }) => contains(box));
    });
  const ofOthers = inRegion.filter(({ box }) => seenByOthers.has(box));
  const predicted = new Set(frames.flatMap((frame) => frame.foundUncounted));
  return {
    onlyOthers: ofOthers.length,
    predicted: ofOthers.filter(({ box }) => predicted.has(box)).length,
    nobody: inRegion.length - ofOthers.length,
    objects: stretchesOf(ofOthers).sort(longestFirst),
  };
}
