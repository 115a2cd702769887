import { EXCUSED_MARGIN, MAX_GAP, MAX_OFFSET, SAME_TIME } from '../../src-shared/metrics/matching';
import { matchingInWords } from '../../src-shared/metrics/tables';
import type { Region } from '../../src-shared/model/recording';
import { counted, listed } from '../../src-shared/wording';
import type { Assessment } from './assessment';

export function regionInWords(region: Region): string {
  const parts = region.map((part) => {
    if ('polygon' in part) return `a polygon of ${counted(part.polygon.length, 'corner')}`;
    return `${part.range} m of ${part.agent}${part.azimuth ? ` from ${part.azimuth[0]}° to ${part.azimuth[1]}°` : ''}`;
  });
  return parts.length > 0 ? `within ${listed(parts, 6)}` : 'everywhere';
}

/** What was compared with what, and how. */
export function questionInWords({ predictions, reference, region, matching, agent }: Assessment): [string, string][] {
  const labels = ({ name, tracks }: Assessment['reference']): string => `${name}, ${counted(tracks, 'track')}`;
  const empty = reference.emptyFrames > 0 ? `, and ${counted(reference.emptyFrames, 'frame')} labelled as empty` : '';
  return [
    ['Scored', labels(predictions)],
    ['Against', labels(reference) + empty],
    ['Pairs', matchingInWords(matching)],
    ['Counted', regionInWords(region) + (agent === undefined ? '' : `; only what ${agent} saw`)],
  ];
}

export function scoringRules({ matching, agent }: Assessment): string[] {
  const seen = agent === undefined ? '' : `, ${agent} has an occupied cell in it, it is not that agent's own body,`;
  return [
    'Moving objects leaves out static predictions, and static reference boxes that are not ignored. So a parked car called moving is a false positive.',
    `Each time of the reference is scored, also a frame that is labelled as empty. If any prediction is stated within ${1000 * SAME_TIME} ms of it, those stated are the predictions. Otherwise each predicted track's place is interpolated over gaps of up to ${MAX_GAP} s. Failing that, its nearest box within ${1000 * MAX_OFFSET} ms stands in.`,
    `The Hungarian method pairs predictions with reference boxes (${matchingInWords(matching)}), whatever their classes.`,
    `A reference box counts if its centre is in the region${seen} and it is not marked as ignored. Paired, it is a true positive; unpaired, a false negative.`,
    `A prediction paired with a box that does not count is dropped. So is an unpaired one outside the region, or within ${EXCUSED_MARGIN} m of such a box. So is a recording vehicle's own box where the reference lacks it. Any other is a false positive.`,
    'MOTA, MOTP and identity switches are the CLEAR metrics: an object keeps its partner for as long as they may pair. ' +
      `HOTA takes ${matching.match === 'iou' ? 'IoU' : '1 − distance / gate'} as the similarity, at 19 thresholds.`,
    'AP is as in nuScenes: predictions pair greedily in order of score, within 0.5, 1, 2 and 4 m, and neither recall nor precision below 0.1 earns anything.',
  ];
}
