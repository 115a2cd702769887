/**
 * Fits the scorer's weights to the recordings in GRIDTRUTH_RECORDINGS and to simulated towns, and writes them into the
 * source. It also prints the scorer's tables of docs/accuracy.md, for which each recording in turn is left out.
 * With `--dry-run` it only prints them.
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { score } from '../src-shared/metrics/score';
import type { Settings } from '../src-shared/model/settings';
import { mean } from '../src-shared/statistics';
import { scoreOf } from '../src-worker/method/scoring/scorer';
import { selected } from '../src-worker/method/scoring/selection';
import { LIDARS, town } from '../src-worker/simulator';
import { DERIVED } from './accuracy/derived';
import { each, label, openCase, printTable, REAL_RECORDINGS, simulatedCase, type Case } from './labelling';
import { fitWeights, type WeightedSample } from './scorer/regression';
import { rescored, scoredTracksOf } from './scorer/rerun';
import { samplesOf } from './scorer/samples';

/** What a sample counts for. A derived input repeats a recording's objects, and simulated shapes are too clean. */
const WEIGHT = { real: 1, derived: 0.4, simulated: 0.15 };
/** The share of the road users in its region that a reference made by people is taken to label. */
const COMPLETENESS = 0.85;
/** A run whose poses need more correction than this, in metres, is repeated without it: that breeds ghosts to learn from. */
const MISALIGNED = 1;

const data = process.env.GRIDTRUTH_RECORDINGS;
if (!data) throw new Error('Set GRIDTRUTH_RECORDINGS to the folder of the labelled recordings.');

const samples: (WeightedSample & { source: string })[] = [];

async function sample(source: string, given: Case, kind: keyof typeof WEIGHT, changes?: Partial<Settings>) {
  const result = await label(given, changes);
  const completeness = kind === 'simulated' ? 0.999 : COMPLETENESS;
  for (const one of samplesOf(await scoredTracksOf(result.plan), given))
    samples.push({ ...one, source, weight: WEIGHT[kind], completeness });
  return result;
}

const recordings = await each(REAL_RECORDINGS, async (name) => {
  const given = await openCase(join(data, name));
  const result = await sample(name, given, 'real');
  await sample(name, await DERIVED['A third of the beams'](given), 'derived');
  if (result.index.offsets.some(({ maxShift }) => maxShift > MISALIGNED))
    await sample(name, given, 'derived', { refinePoses: false });
  return { name, given, result };
});
for (const [k, lidar] of Object.values(LIDARS).entries())
  await sample('town', await simulatedCase(town({ seed: k + 1, lidar })), 'simulated');

if (!process.argv.includes('--dry-run')) {
  const file = join(import.meta.dirname, '../src-worker/method/scoring/weights.json');
  writeFileSync(file, `${JSON.stringify(fitWeights(samples), null, 2)}\n`);
  console.log(`Wrote ${file}, fitted to ${samples.length} tracks. Build again to use it.`);
}

const heldOut = await each(recordings, async ({ name, given, result }) => {
  const weights = fitWeights(samples.filter(({ source }) => source !== name));
  const tracks = await rescored(result.plan, weights);
  const { labels, candidates } = selected(tracks);
  const scoreWith = (predictions: typeof labels) => score({ ...result.comparison, predictions });
  const judged = samplesOf(tracks, given).map(({ features, isReal }) => ({
    chance: scoreOf(features, weights),
    isReal,
  }));
  return { ...scoreWith(labels), recall: scoreWith([...labels, ...candidates]).all.recall, judged };
});
printTable('Each recording left out of the fit', [
  ['', ...REAL_RECORDINGS],
  ['Moving: F1', ...heldOut.map(({ moving }) => moving.f1)],
  ['All: F1', ...heldOut.map(({ all }) => all.f1)],
  ['All: recall with candidates', ...heldOut.map(({ recall }) => recall)],
]);

const EDGES = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1];
const bins = EDGES.slice(1).map((top, k) => {
  const some = heldOut.flatMap(({ judged }) => judged).filter(({ chance }) => chance > EDGES[k] && chance <= top);
  const real = mean(some.map(({ isReal }) => Number(isReal)));
  return [`${EDGES[k]} to ${top}`, String(some.length), mean(some.map(({ chance }) => chance)), real];
});
printTable('Calibration, left out of the fit', [['Score', 'Tracks', 'Mean score', 'Share in the reference'], ...bins]);
