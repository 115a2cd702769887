import type { LabelContext } from '../../src-formats/labels';
import { usualStep } from '../../src-formats/time';
import type { ImportSummary } from '../../src-shared/api/evaluation';
import { adoptAttributes } from '../../src-shared/edits/attributes';
import { MAX_GAP } from '../../src-shared/edits/boxes';
import { InputError } from '../../src-shared/errors';
import type { Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';
import { sum } from '../../src-shared/statistics';
import { counted } from '../../src-shared/wording';
import { labelsAt, readingWarnings } from '../evaluation/labels-at';
import { IMPORT_STEP } from '../project/labels';
import type { Project } from '../project/project';

/** With its boxes' mean score as its confidence, so that the queue starts with what the other tool doubted. */
function ranked(track: Track): Track {
  const scores = track.boxes.flatMap(({ score }) => score ?? []);
  if (track.confidence !== undefined || scores.length === 0 || scores.some((score) => score < 0 || score > 1))
    return track;
  return { ...track, confidence: sum(scores) / scores.length };
}

/** Refuses labels of another time altogether. */
function timeWarnings(path: string, tracks: Track[], agents: Agent[]): string[] {
  const start = Math.min(...agents.map(({ scans }) => scans[0].time));
  const end = Math.max(...agents.map(({ scans }) => scans[scans.length - 1].time));
  const times = tracks.flatMap(({ boxes }) => boxes.map(({ time }) => time));
  const outside = times.filter((time) => time < start - MAX_GAP || time > end + MAX_GAP).length;
  const span = `the recording's time, which is from ${start.toFixed(2)} to ${end.toFixed(2)} s`;
  if (outside === times.length) throw new InputError(`${path}: all its boxes lie outside ${span}.`);
  const step = usualStep(times);
  const sparse = step > Math.max(MAX_GAP, 1.5 * usualStep(agents[0].scans.map(({ time }) => time)));
  return [
    ...(outside > 0 ? [`${path}: has ${counted(outside, 'box', 'boxes')} outside ${span}.`] : []),
    ...(sparse
      ? [`${path}: has boxes every ${step.toFixed(1)} s only. Extending a track fills the frames between.`]
      : []),
  ];
}

/** Puts labels of any format in place of the project's own, with their attributes, as a step that can be undone. */
export async function importWorkingLabels(
  project: Project,
  path: string,
  frame: LabelContext['frame'],
  author: string,
): Promise<ImportSummary> {
  const [recording, { labels }] = [{ agents: project.alignedAgents }, project];
  const read = await labelsAt(path, { recording, frame, attributes: labels.scheme.attributes });
  const warnings = readingWarnings(path, read);
  if (read.tracks.length === 0) throw new InputError([`${path}: holds no box.`, ...warnings].join(' '));
  warnings.push(...timeWarnings(path, read.tracks, recording.agents));
  const { scheme } = labels;
  const known = [...scheme.attributes, ...(read.attributes ?? [])];
  const { tracks, attributes } = adoptAttributes(read.tracks.map(ranked), known, path);
  labels.replace('working', { tracks, region: [], scheme: { ...scheme, attributes } }, IMPORT_STEP, author);
  return { format: read.format, tracks: tracks.length, boxes: sum(tracks.map(({ boxes }) => boxes.length)), warnings };
}
