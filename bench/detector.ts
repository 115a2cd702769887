/*
 * Trains a detector on references or on played reviews, and scores what it has not seen. It needs PyTorch, and the real
 * recordings in GRIDTRUTH_RECORDINGS. A folder in GRIDTRUTH_KEEP keeps the projects and the models for the next time.
 */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModelFile, withCard } from '../src-formats/detector/model-file';
import { withEngine } from '../src-main/jobs/engine';
import { trainDetector } from '../src-main/training/train';
import { cardInWords, errorsOf } from '../src-shared/api/training';
import { ratesOf, type Counts } from '../src-shared/metrics/score';
import type { FlowGrid } from '../src-shared/model/scene';
import { mean, median, sum } from '../src-shared/statistics';
import type { Engine } from '../src-worker/engine';
import { DETECTIONS } from '../src-worker/method/learned/stage';
import { resultsOf } from '../src-worker/method/stage';
import { cellVelocityErrors } from '../tests/support/cell-velocities';
import { associations, coverage, detectionFigures, matched } from './detector/alone';
import { countsFrom, total } from './detector/scoring';
import { halves, towns, type Split } from './detector/splits';
import { each, label, printTable, runSections, scratchFolder } from './labelling';

const NO_FLOW: FlowGrid = {
  column: new Int32Array(),
  row: new Int32Array(),
  vx: new Float32Array(),
  vy: new Float32Array(),
};
/** Frames between those whose flow is measured. */
const FLOW_STRIDE = 6;

async function tested(engine: Engine, { given, from, cache }: Split['tests'][number], model: string, plain: string) {
  const without = await label(given, {}, cache);
  const using = await label(given, { detector: model }, cache, 1);
  for (const warning of using.warnings) console.error(warning);
  const { index } = using;
  const { card } = await readModelFile(model);
  const input = { agents: given.agents, cacheFolder: cache };
  const first = index.frames.findIndex(({ time }) => time >= from);
  const watched = (await resultsOf(using.plan, DETECTIONS)).flat();
  const span = { first, last: index.frames.length - 1 };
  const looks = [
    watched.filter(({ frame }) => frame >= first),
    await engine.scene(input, index).ask('watched', { model: plain, ...span }),
  ];
  const flows = await each(['optimised', 'detector'] as const, async (flowSource) => {
    const scene = engine.scene(input, { ...index, settings: { ...index.settings, flowSource } });
    const gridOf = async (frame: number) =>
      frame >= first && frame % FLOW_STRIDE === 0 ? scene.ask('flow', { frame }) : NO_FLOW;
    return (await cellVelocityErrors(index, given.tracks, gridOf)).errors;
  });
  const runs = [without, using].map(({ comparison, tracks, candidates }) => ({
    ...countsFrom(comparison, from),
    offered: countsFrom({ ...comparison, predictions: [...tracks, ...candidates] }, from).all,
    candidates: candidates.length,
  }));
  const nets = looks.map((frames) => matched(given, index, card, frames));
  return { runs, nets, flows, milliseconds: (1000 * using.timings.Detector) / watched.length };
}

async function measure(name: string, splitOf: (engine: Engine, folder: string) => Promise<Split>): Promise<void> {
  const folder = join(process.env.GRIDTRUTH_KEEP ?? scratchFolder(), name);
  mkdirSync(folder, { recursive: true });
  const [model, plain] = ['model.onnx', 'without-aggregation.onnx'].map((file) => join(folder, file));
  await withEngine(undefined, async (engine) => {
    const { tests, ...request } = await splitOf(engine, folder);
    if (!existsSync(model)) {
      const start = performance.now();
      await trainDetector(engine, { ...request, out: model }, {});
      console.log(`\n${name}: trained in ${((performance.now() - start) / 60_000).toFixed(1)} min`);
    }
    const { bytes, card } = await readModelFile(model);
    writeFileSync(plain, withCard(bytes, { ...card, aggregates: false }));
    const results = await each(tests, (test) => tested(engine, test, model, plain));
    console.log(['', ...cardInWords(card)].join('\n'));
    console.log(
      `A frame takes ${median(results.map(({ milliseconds }) => milliseconds)).toFixed(0)} ms on one thread.`,
    );

    const cells = (counts: Counts) => [`${errorsOf(counts)} (${counts.fp} + ${counts.fn})`, ratesOf(counts).f1];
    printTable(`${name}: labels`, [
      ['', 'Errors on new objects', 'F1', 'Errors on all', 'F1', 'Recall with candidates', 'Candidates'],
      ...['Method', 'With the model'].map((title, k) => {
        const runs = results.map((result) => result.runs[k]);
        const [fresh, all, offered] = (['fresh', 'all', 'offered'] as const).map((key) =>
          total(runs.map((run) => run[key])),
        );
        return [
          title,
          ...cells(fresh),
          ...cells(all),
          ratesOf(offered).recall,
          String(sum(runs.map((run) => run.candidates))),
        ];
      }),
    ]);
    const gains = results.map(({ runs }) => runs.map(({ fresh }) => ratesOf(fresh).f1 ?? 0)).map(([a, b]) => b - a);
    console.log(`\nF1 changes, recording by recording, by ${gains.map((gain) => gain.toFixed(3)).join(', ')}.`);
    printTable(`${name}: the net alone`, [
      ['Aggregation', 'AP', 'mAP', 'ATE', 'ASE', 'AOE', 'AVE', 'Association precision', 'Recall'],
      ...['With', 'Without'].map((title, k) => {
        const nets = results.map((result) => result.nets[k]);
        const figures = detectionFigures(
          nets.flatMap(({ all }) => all),
          nets.flatMap(({ distinct }) => distinct),
          card,
        );
        const tallies = nets.map(({ distinct }) => associations(distinct));
        const [right, made, possible] = (['right', 'made', 'possible'] as const).map((key) =>
          sum(tallies.map((tally) => tally[key])),
        );
        return [title, ...Object.values(figures), right / made, right / possible];
      }),
    ]);
    printTable(`${name}: flow on what moves, in m/s`, [
      ['Flow', 'Boxes', 'Mean error', 'Median'],
      ...['Optimised', 'Learned'].map((title, k) => {
        const errors = results.flatMap(({ flows }) => flows[k]);
        return [title, String(errors.length), mean(errors), median(errors)];
      }),
    ]);
    const covered = coverage(
      results.flatMap(({ nets }) => nets[0].distinct),
      card.trust.spread,
    );
    printTable(`${name}: errors within the 90 % interval`, [Object.keys(covered), Object.values(covered)]);
  });
}

const real = (name: string) => (): Promise<void> =>
  measure(name, (engine, folder) => halves(engine, join(process.env.GRIDTRUTH_RECORDINGS ?? '', name), folder));

await runSections({
  'lyft-queue': real('lyft-queue'),
  'nuscenes-crowd': real('nuscenes-crowd'),
  towns: () => measure('towns', towns),
});
