/** Prints the tables of docs/performance.md. Arguments pick sections by name; GRIDTRUTH_RECORDINGS names the real data. */
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { openRecording } from '../src-formats/recordings';
import { junction, writeScenario, type Scenario } from '../src-worker/simulator';
import { each, printTable, REAL_RECORDINGS, runSections, scratchFolder } from './labelling';
import { drive } from './speed/drives';
import { bytesOf, cacheBytes, CAN_PIN, timedRun, type Timed } from './speed/process';
import { toAndFro } from './speed/repeated';

const REPEATS = 5;
const ONE_THREAD = ['--threads', '1'];
const TWO_THREADS = ['--threads', '2'];

async function simulated(scenario: Scenario): Promise<string> {
  const folder = scratchFolder();
  await writeScenario(folder, scenario);
  return folder;
}

const data = process.env.GRIDTRUTH_RECORDINGS;
if (!data) console.error('GRIDTRUTH_RECORDINGS is not set, so the demo stands in for the real recordings.');
const recordings: Record<string, string> = data
  ? Object.fromEntries(REAL_RECORDINGS.map((name) => [name, join(data, name)]))
  : { demo: await simulated(junction({})) };

const seconds = (value: number) => `${value.toFixed(1)} s`;
const megabytes = (bytes: number) => `${Math.round(bytes / 1e6)} MB`;

/** Each kind of run once. Rounds are repeated whole, so that a host whose speed drifts treats all kinds alike. */
async function round(path: string) {
  const run = await timedRun(path, TWO_THREADS);
  const cache = cacheBytes(run);
  const changing = (setting: string) => timedRun(path, [...TWO_THREADS, '--set', setting], { project: run.project });
  const runs = {
    run,
    again: await changing('minDuration=2'),
    untracked: await changing('tracking=false'),
    tracked: await changing('tracking=true'),
    single: await timedRun(path, ONE_THREAD),
    pinned: CAN_PIN ? await timedRun(path, ONE_THREAD, { oneCore: true }) : undefined,
  };
  return { runs, cache };
}

async function medianRound(path: string) {
  const rounds = await each([...Array(REPEATS).keys()], () => round(path));
  const middle = (kind: string) =>
    rounds.map(({ runs }) => runs[kind]).sort((a, b) => a.seconds - b.seconds)[REPEATS >> 1];
  const { runs, cache } = rounds[0];
  return { ...(Object.fromEntries(Object.keys(runs).map((kind) => [kind, middle(kind)])) as typeof runs), cache };
}

const gainOf = (run: Timed, slower?: Timed) => (slower ? `${(slower.seconds / run.seconds).toFixed(2)}×` : '');

async function sizesOf(path: string) {
  const scans = (await openRecording(path)).agents.flatMap((agent) => agent.scans);
  const times = scans.map(({ time }) => time).sort((a, b) => a - b);
  return {
    scans: scans.length,
    duration: times[times.length - 1] - times[0],
    bytes: bytesOf(scans.map(({ source }) => source.path)),
  };
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
await runSections({
  async recordings() {
    const results = await each(Object.values(recordings), async (path) => ({
      ...(await medianRound(path)),
      ...(await sizesOf(path)),
    }));
    const row = (title: string, cell: (result: (typeof results)[number]) => string) => [title, ...results.map(cell)];
    printTable('A default run from nothing, on two threads', [
      ['', ...Object.keys(recordings)],
      row('Whole process', ({ run }) => seconds(run.seconds)),
      row('Times real time', ({ run, duration }) => (duration / run.seconds).toFixed(1)),
      row('Per scan', ({ run, scans }) => `${Math.round((1000 * run.seconds) / scans)} ms`),
      ...Object.keys(results[0].run.timings).map((stage) =>
        row(`… ${stage}`, ({ run, scans }) => `${((1000 * run.timings[stage]) / scans).toFixed(1)} ms`),
      ),
      row('Peak memory', ({ run }) => megabytes(run.memory)),
      row('Cache, of the scans', ({ cache, bytes }) => `${megabytes(cache)} of ${megabytes(bytes)}`),
      row('On one thread', ({ single }) => seconds(single.seconds)),
      row('Two threads against one', ({ run, single }) => gainOf(run, single)),
      row('Processor time on two threads', ({ run }) => seconds(run.processorSeconds)),
      row('On one thread, held to one core', ({ pinned }) => (pinned ? seconds(pinned.seconds) : '')),
      row('Two cores against one', ({ run, pinned }) => gainOf(run, pinned)),
      row('Again with another `minDuration`', ({ again }) => seconds(again.seconds)),
      row(
        'Again with `tracking` off, and on',
        (result) => `${seconds(result.untracked.seconds)}, ${seconds(result.tracked.seconds)}`,
      ),
    ]);
  },

  async scale() {
    const cases = {
      'Drive of 1 minute, 0.5 km': () => simulated(drive(60)),
      'Drive of 10 minutes, 4.8 km': () => simulated(drive(600)),
      'Drive of 1 minute, 10 agents': () => simulated(drive(60, 10)),
      ...Object.fromEntries(
        Object.entries(recordings)
          .slice(0, 2)
          .map(([name, path]) => [`${name}, 10 times to and fro`, () => toAndFro(path, 10)]),
      ),
    };
    const rows = await each(Object.entries(cases), async ([title, make]) => {
      const path = await make();
      const [run, { scans, bytes }] = [await timedRun(path, TWO_THREADS), await sizesOf(path)];
      const single = await timedRun(path, ONE_THREAD);
      const cache = `${megabytes(cacheBytes(run))} of ${megabytes(bytes)}`;
      for (const folder of [path, dirname(run.project), dirname(single.project)]) rmSync(folder, { recursive: true });
      return [title, String(scans), seconds(run.seconds), gainOf(run, single), megabytes(run.memory), cache];
    });
    printTable('Long recordings', [
      ['', 'Scans', 'Time', 'Against one thread', 'Peak memory', 'Cache, of the scans'],
      ...rows,
    ]);
  },
});
