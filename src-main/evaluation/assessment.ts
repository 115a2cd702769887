import type { Obstacle } from '../../src-shared/api/evaluation';
import { evaluate, type Evaluation } from '../../src-shared/metrics/evaluation';
import { MAX_OFFSET, type Comparison, type Matching, type Scope } from '../../src-shared/metrics/matching';
import { regionAt } from '../../src-shared/metrics/region';
import { excusedBy, type Viewpoint } from '../../src-shared/metrics/viewpoint';
import type { Track } from '../../src-shared/model/labels';
import type { Region } from '../../src-shared/model/recording';
import { viewpointOf, type Setting } from './viewpoint';

export interface NamedLabels {
  /** As a message says it: "the reference labels", or a path. */
  name: string;
  tracks: Track[];
  /** Times at which they are labelled and have no box. */
  emptyFrames?: number[];
}

export interface Question<Labels = NamedLabels> {
  predictions: Labels;
  reference: Labels;
  region: Region;
  matching: Matching;
  /** Count only what this agent saw. */
  agent?: string;
}

export interface Hindrance {
  obstacle: Obstacle;
  cause: string;
}

/** A question and its answer in each scope that was asked for. Plain JSON. */
export interface Assessment<S extends Scope = Scope> extends Question<{
  name: string;
  tracks: number;
  emptyFrames: number;
}> {
  /** The warnings name what is likely to be a mistake in the question, given its answer. */
  scopes: Record<S, { evaluation: Evaluation; warnings: string[] }>;
}

function spanOf(tracks: Track[]): [start: number, end: number] {
  return tracks.reduce(
    ([start, end], { boxes }) => [Math.min(start, boxes[0].time), Math.max(end, boxes[boxes.length - 1].time)],
    [Infinity, -Infinity],
  );
}

/** Labels that mostly lie outside the recording's time are on another clock, in another unit, or of another recording. */
function isAstray({ tracks }: NamedLabels, { agents }: Comparison): boolean {
  const start = Math.min(...agents.map(({ scans }) => scans[0].time)) - MAX_OFFSET;
  const end = Math.max(...agents.map(({ scans }) => scans[scans.length - 1].time)) + MAX_OFFSET;
  const boxes = tracks.flatMap((track) => track.boxes);
  return 2 * boxes.filter(({ time }) => time < start || time > end).length > boxes.length;
}

function timesInWords({ name, tracks }: NamedLabels): string {
  const [start, end] = spanOf(tracks);
  return `${name} (from ${start.toFixed(2)} to ${end.toFixed(2)} s)`;
}

function clockHindrance({ reference, predictions }: Question): Hindrance | undefined {
  const [[from, to], [start, end]] = [spanOf(reference.tracks), spanOf(predictions.tracks)];
  if (predictions.tracks.length === 0 || (from <= end + MAX_OFFSET && to >= start - MAX_OFFSET)) return undefined;
  const cause = `The times of ${timesInWords(predictions)} never meet those of ${timesInWords(reference)}.`;
  return { obstacle: 'different-times', cause };
}

function countHindrance(
  { reference: { name } }: Question,
  comparison: Comparison,
  viewpoint?: Viewpoint,
): Hindrance | undefined {
  const { reference, region, agents } = comparison;
  const fair = reference.flatMap(({ boxes }) => boxes.filter((box) => !box.ignore));
  if (fair.length === 0) return { obstacle: 'all-ignored', cause: `Every box in ${name} is marked as ignored.` };
  const inRegion = (box: (typeof fair)[number]): boolean => regionAt(region, agents, box.time)(box);
  if (!fair.some(inRegion))
    return { obstacle: 'empty-region', cause: `The region holds no box of ${name} that counts.` };
  const excused = viewpoint && excusedBy(viewpoint, reference);
  if (!excused || fair.some((box) => !excused.has(box) && inRegion(box))) return undefined;
  return { obstacle: 'nothing-seen', cause: `${viewpoint.agent} saw no box of ${name} that counts.` };
}

function doubtsOf({ predictions }: Question, astray: NamedLabels[], { score }: Evaluation): string[] {
  if (astray.length > 0)
    return astray.map((labels) => `Most boxes of ${timesInWords(labels)} lie outside the recording's time.`);
  // Having found nothing is a result, and is scored.
  if (predictions.tracks.length === 0) return [`There is no box in ${predictions.name}.`];
  if (score.tp > 0 || score.fn === 0) return [];
  return ['No prediction pairs with any reference box. Check that both are in the frame that they were read in.'];
}

function outlineOf({ name, tracks, emptyFrames = [] }: NamedLabels): Assessment['reference'] {
  return { name, tracks: tracks.length, emptyFrames: emptyFrames.length };
}

/** Answers a question, or says why any score would be meaningless. */
export async function assess<S extends Scope>(
  question: Question,
  scopes: readonly S[],
  setting: Setting,
): Promise<Assessment<S> | Hindrance> {
  const { reference, predictions, region, matching, agent } = question;
  const { agents, onProgress } = setting;
  const { tracks, emptyFrames } = reference;
  const comparison = { reference: tracks, emptyFrames, predictions: predictions.tracks, region, agents };
  if (tracks.length === 0) return { obstacle: 'no-reference', cause: `There is no box in ${reference.name}.` };
  const astray = [reference, predictions].filter((labels) => isAstray(labels, comparison));
  const clocks = astray.length > 0 && clockHindrance(question);
  if (clocks) return clocks;
  const viewpoint = agent === undefined ? undefined : await viewpointOf(agent, tracks, setting);
  const hindrance = countHindrance(question, comparison, viewpoint);
  if (hindrance) return hindrance;
  const answers = scopes.map((scope, i) => {
    const report = (share: number): void => onProgress?.({ stage: 'Scoring', fraction: (i + share) / scopes.length });
    report(0);
    const evaluation = evaluate(comparison, scope, matching, viewpoint, report);
    return [scope, { evaluation, warnings: doubtsOf(question, astray, evaluation) }];
  });
  return {
    ...question,
    predictions: outlineOf(predictions),
    reference: outlineOf(reference),
    scopes: Object.fromEntries(answers),
  };
}
