import { groupBy } from '../../src-shared/groups';
import { matchFrames, type Comparison } from '../../src-shared/metrics/matching';
import type { Track } from '../../src-shared/model/labels';
import { median, sum } from '../../src-shared/statistics';
import { TRACKS } from '../../src-worker/method/linking/stage';
import type { Run } from '../../src-worker/method/stage';
import { printTable } from '../labelling';
import { drawings, type Drawing } from './drawing';
import { Judgement } from './judge';
import { inQueueOrder, Reviewer, type Progress } from './reviewer';

interface Labelled {
  plan: Run;
  comparison: Comparison;
  candidates: Track[];
}

/** Seconds for which an error must last to be mended in the first round. */
const WORTH_MENDING = 1;
const TARGET = 0.97;
/** Metres. */
const FAR = 40;

const rowOf = (title: string, { edits, looks, judgement: { rates } }: Progress) => [
  title,
  ...[edits.length, looks, rates.fp, rates.fn].map(String),
  rates.f1,
];

/** Prints the course of one review, and returns its column of the summary. */
export async function review(
  name: string,
  { plan, comparison, candidates }: Labelled,
): Promise<Record<string, string>> {
  const frames = matchFrames(comparison, 'all');
  const objects = new Set(frames.flatMap(({ truth }) => truth.map(({ track }) => track))).size;
  const least = Math.round(WORTH_MENDING / median(frames.slice(1).map(({ time }, i) => time - frames[i].time)));
  const start = new Judgement(comparison, comparison.predictions);
  const reviewer = new Reviewer(plan, start);

  const stages: [string, Progress][] = [['After the run', reviewer.now]];
  await reviewer.deleteHidden(least);
  stages.push(['Without hidden boxes', reviewer.now]);
  await reviewer.goThroughTracks(least);
  stages.push(['After the tracks', reviewer.now]);
  const left = await reviewer.goThroughCandidates(candidates, least);
  stages.push(['After the candidates', reviewer.now]);
  await reviewer.goThroughFlags(least);
  stages.push(['After the flags', reviewer.now]);
  await reviewer.goThroughTracks(1);
  await reviewer.goThroughCandidates(left, 1);
  await reviewer.goThroughFlags(1);
  stages.push(['After a second round', reviewer.now]);

  const led = [...reviewer.history];
  await reviewer.watch(1);
  stages.push(['After watching it through', reviewer.now]);

  const { history, now } = reviewer;
  printTable(name, [
    ['', 'Edits', 'Looks', 'False', 'Missed', 'F1'],
    ...history.map((step, i) => rowOf(step.edits.slice(history[i - 1]?.edits.length).join(', ') || 'start', step)),
  ]);
  const kinds = [...groupBy(now.edits, (edit) => edit)].sort(([, a], [, b]) => b.length - a.length);
  console.log(`\n${kinds.map(([kind, { length }]) => `${kind}: ${length}`).join(', ')}`);

  const f1Of = ({ judgement }: Progress): number => judgement.rates.f1 ?? 0;
  const isFalse = inQueueOrder(start.tracks).map((track) => Number(start.isFalse(track)));
  const withinBudget = led.filter(({ edits }) => edits.length <= objects / 2);
  return {
    'Reference tracks': String(objects),
    ...Object.fromEntries(
      stages.map(([title, at]) => [title, `${f1Of(at).toFixed(3)} (${at.edits.length}, ${at.looks})`]),
    ),
    'Best within one edit for two tracks': Math.max(...withinBudget.map(f1Of)).toFixed(3),
    [`Edits to reach ${TARGET}`]: String(led.find((step) => f1Of(step) >= TARGET)?.edits.length ?? 'never'),
    'False tracks in the first third': `${sum(isFalse.slice(0, Math.ceil(isFalse.length / 3)))} of ${sum(isFalse)}`,
  };
}

/** The column of one recording in the table of drawn boxes. */
export async function draw({ plan, comparison, candidates }: Labelled): Promise<Record<string, string>> {
  const all = { ...comparison, predictions: [...comparison.predictions, ...candidates] };
  const helped = await drawings(plan, all);
  const alone = await drawings(
    { ...plan, unitsOf: async (stage) => (stage === TRACKS ? [] : plan.unitsOf(stage)) },
    all,
  );
  const share = (some: Drawing[], key: 'held' | 'heldByRun'): string =>
    some.length > 0 ? (sum(some.map((one) => one[key])) / sum(some.map(({ scored }) => scored))).toFixed(3) : 'none';
  const asStatic = (some: Drawing[], motion: string): string => {
    const these = some.filter(({ truth }) => truth.motion === motion);
    return `${these.filter(({ drawn }) => drawn.motion === 'static').length} of ${these.length}`;
  };
  const far = (some: Drawing[]) => some.filter(({ range, truth }) => range > FAR && truth.motion === 'dynamic');
  const both = (figure: (some: Drawing[]) => string): string => `${figure(helped)} (${figure(alone)})`;
  return {
    'Standing, and static': both((some) => asStatic(some, 'static')),
    'Moving, but static': both((some) => asStatic(some, 'dynamic')),
    'Boxes held': both((some) => share(some, 'held')),
    '… by the run': share(helped, 'heldByRun'),
    [`Moving beyond ${FAR} m: held`]: both((some) => share(far(some), 'held')),
    '… by the run, there': share(far(helped), 'heldByRun'),
  };
}
