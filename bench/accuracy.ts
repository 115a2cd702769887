/** Prints the tables of docs/accuracy.md. Arguments pick sections by name; GRIDTRUTH_RECORDINGS names the real data. */
import { join } from 'node:path';
import { iou } from '../src-shared/geometry/footprint';
import { matchFrames, pairsOf, SCOPES } from '../src-shared/metrics/matching';
import { ratesOf, score, type Counts } from '../src-shared/metrics/score';
import type { Settings } from '../src-shared/model/settings';
import { mean, sum } from '../src-shared/statistics';
import { periodOf } from '../src-worker/method/frames';
import { junction, type Scenario } from '../src-worker/simulator';
import { cellRoc, speedErrors } from './accuracy/claims';
import { DERIVED, drifting } from './accuracy/derived';
import { returnsHeld } from './accuracy/returns-held';
import { acceleratingCar, denseQueue, motorway, openRoad, parkedStreet } from './accuracy/scenarios';
import {
  each,
  label,
  openCase,
  printTable,
  REAL_RECORDINGS,
  runSections,
  scratchFolder,
  simulatedCase,
  type Case,
} from './labelling';

/** Seconds between scans. The method is not meant for fewer than two a second. */
const SLOWEST = 0.6;

type Result = Awaited<ReturnType<typeof label>>;

const data = process.env.GRIDTRUTH_RECORDINGS;
if (!data) console.error('GRIDTRUTH_RECORDINGS is not set, so only simulated recordings are measured.');
const cases: Record<string, Case> = {};
for (const name of data ? REAL_RECORDINGS : []) cases[name] = await openCase(join(data ?? '', name));
cases.demo = await simulatedCase(junction({}));
const names = Object.keys(cases);
const caches = Object.fromEntries(names.map((name) => [name, scratchFolder()]));
const run = (name: string, changes?: Partial<Settings>) => label(cases[name], changes, caches[name]);
const bothScopes = ({ score }: Result) => `${score.moving.f1?.toFixed(3)} / ${score.all.f1?.toFixed(3)}`;

await runSections({
  async defaults() {
    const results = await each(names, (name) => run(name));
    const row = (title: string, pick: (result: Result) => number | null) => [title, ...results.map(pick)];
    printTable('Default settings', [
      ['', ...names],
      row('Moving: precision', ({ score }) => score.moving.precision),
      row('Moving: recall', ({ score }) => score.moving.recall),
      row('Moving: F1', ({ score }) => score.moving.f1),
      row('Moving: F1 at IoU 0.5', ({ score }) => score.moving.f1Iou50),
      row('Moving: IDF1', ({ score }) => score.moving.idf1),
      row('Moving: velocity RMSE, m/s', ({ score }) => score.moving.velocityRmse),
      row('All: precision', ({ score }) => score.all.precision),
      row('All: recall', ({ score }) => score.all.recall),
      row('All: F1', ({ score }) => score.all.f1),
      row('All: class accuracy', ({ score }) => score.all.classAccuracy),
      row('All: heading accuracy', ({ score }) => score.all.headingAccuracy),
      row(
        'All: recall with candidates',
        ({ comparison, tracks, candidates }) =>
          score({ ...comparison, predictions: [...tracks, ...candidates] }).all.recall,
      ),
      ['Labels, candidates', ...results.map(({ tracks, candidates }) => `${tracks.length}, ${candidates.length}`)],
      row('Largest pose correction, m', ({ index }) => Math.max(...index.offsets.map(({ maxShift }) => maxShift))),
    ]);
    const real = results.filter((_, k) => names[k] !== 'demo');
    const pooled = SCOPES.map((scope) => {
      const total = (key: keyof Counts) => sum(real.map(({ score }) => score[scope][key]));
      return ratesOf({ tp: total('tp'), fp: total('fp'), fn: total('fn') }).f1;
    });
    printTable('F1, pooled over the recordings', [[...SCOPES], pooled]);
  },

  async pedestrians() {
    const rows = await each(names, async (name) => {
      const { comparison, plan } = await run(name);
      const pairs = matchFrames(comparison, 'moving').flatMap(pairsOf);
      const [walking, others] = [true, false].map((is) =>
        pairs.filter(([{ track }]) => (track.class === 'pedestrian') === is),
      );
      const share = (some: typeof pairs) => mean(some.map(([a, b]) => Number(iou(a.box, b.box) >= 0.5)));
      const holding = (side: number) =>
        returnsHeld(
          plan,
          walking.map((pair) => pair[side].box),
        );
      return walking.length === 0
        ? [name, '0', '', share(others), '', '']
        : [name, walking.length / pairs.length, share(walking), share(others), await holding(0), await holding(1)];
    });
    printTable("Pedestrians' boxes", [
      ['', 'Share of the boxes', 'IoU ≥ 0.5', 'IoU ≥ 0.5, others', 'Returns in the reference', 'Returns in ours'],
      ...rows,
    ]);
  },

  async derived() {
    const rows = await each(Object.entries(DERIVED), async ([title, derive]) => [
      title,
      ...(await each(names, async (name) => {
        const derived = await derive(cases[name]);
        return (periodOf(derived.agents[0].scans) ?? 0) > SLOWEST ? '' : bothScopes(await label(derived));
      })),
    ]);
    const several = (name: string) => cases[name].agents.length > 2;
    const drift = await each(names, async (name) =>
      several(name) ? bothScopes(await label(drifting(cases[name]))) : '',
    );
    printTable('Derived inputs: F1, moving / all', [['', ...names], ...rows, ['Two agents drift by 1.2 m', ...drift]]);
  },

  async stages() {
    const variants: [string, Partial<Settings>][] = [
      ['Map and clusters alone', { refinePoses: false, estimator: 'none', tracking: false }],
      ['+ aligned agents', { estimator: 'none', tracking: false }],
      ['+ tracking (the default)', {}],
      ['Default without smoothed grids', { estimator: 'none' }],
      ['Default without alignment', { refinePoses: false }],
    ];
    const rows = await each(variants, async ([title, changes]) => [
      title,
      ...(await each(names, async (name) => bothScopes(await run(name, changes)))),
    ]);
    printTable('Stages: F1, moving / all', [['', ...names], ...rows]);
  },

  async agents() {
    const rows = await each(
      names.filter((name) => cases[name].agents.length > 1),
      async (name) => {
        const { agents } = cases[name];
        const recallOf = async (count: number) =>
          (await label({ ...cases[name], agents: agents.slice(0, count), regionAgents: agents })).score.moving.recall;
        return [
          name,
          ...(await each([1, 2, 3, 4, 5], async (count) => (count <= agents.length ? recallOf(count) : ''))),
        ];
      },
    );
    printTable('Recall of moving objects, by number of agents', [['', '1', '2', '3', '4', '5'], ...rows]);
  },

  async scenes() {
    const scenes: [string, Scenario, Partial<Settings>?][] = [
      ['Parked cars only', parkedStreet()],
      ['Dense queue', denseQueue()],
      ['Motorway', motorway()],
      ['Open road', openRoad()],
      ['Open road, without smoothed grids', openRoad(), { estimator: 'none' }],
    ];
    const rows = await each(scenes, async ([title, scenario, changes]) => {
      const { score, tracks } = await label(await simulatedCase(scenario), changes);
      return [
        title,
        String(tracks.filter(({ motion, agent }) => motion === 'dynamic' && !agent).length),
        score.moving.f1,
        score.moving.idf1,
        score.all.f1,
      ];
    });
    printTable('Simulated scenes', [['', 'Moving tracks', 'Moving: F1', 'Moving: IDF1', 'All: F1'], ...rows]);
  },

  async smoothing() {
    // Only simulated recordings label every moving thing, as a figure per cell needs.
    const complete = names.filter((name) => name === 'demo' || name === 'carla-junction');
    const withoutMap = { freeRun: 1000, occupiedRun: 1000 };
    const variants = (['filter', 'two-filter'] as const).flatMap((estimator) => [
      { estimator, ...withoutMap },
      { estimator },
    ]);
    const areas = await each(variants, async (changes) => [
      `${changes.estimator}, ${'freeRun' in changes ? 'without' : 'with'} the map`,
      ...(await each(complete, async (name) =>
        cellRoc((await run(name, { ...changes, tracking: false })).plan, cases[name].tracks),
      )),
    ]);
    printTable('Static against dynamic cells: area under the ROC curve', [['', ...complete], ...areas]);

    const [car, cache] = [await simulatedCase(acceleratingCar()), scratchFolder()];
    const speeds = await each(['filter', 'reweight', 'two-filter'] as const, async (estimator) => {
      const { rmse, lag } = await speedErrors((await label(car, { estimator }, cache)).plan, car.tracks);
      return [estimator, rmse, lag];
    });
    printTable('Cell speeds of a car that accelerates and brakes', [['', 'RMSE, m/s', 'Lag, s'], ...speeds]);
  },
});
