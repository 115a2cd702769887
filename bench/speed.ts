/** Prints the tables of docs/performance.md. Arguments pick sections by name; GRIDTRUTH_RECORDINGS names the real data. */
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { openRecording } from '../src-formats/recordings';
import { junction, writeScenario } from '../src-worker/simulator';
import { each, printTable, runSections, scratchFolder } from './labelling';
import { cacheBytes, timedRun } from './speed/process';
import { toAndFro } from './speed/repeated';

const REPEATS = 3;
const LONGER = 10;

async function recordingsIn(data: string | undefined): Promise<[name: string, path: string][]> {
  if (data) {
    const names = readdirSync(data).filter((name) => existsSync(join(data, name, 'recording.json')));
    return names.map((name) => [name, join(data, name)]);
  }
  console.error('GRIDTRUTH_RECORDINGS is not set, so the demo stands in for the real recordings.');
  const folder = scratchFolder();
  await writeScenario(folder, junction({}));
  return [['demo', folder]];
}

const seconds = (value: number) => `${value.toFixed(1)} s`;
const megabytes = (bytes: number) => `${Math.round(bytes / 1e6)} MB`;

/** The median of some runs from nothing, by their time. */
async function measure(path: string, repeats: number) {
  const runs = await each([...Array(repeats).keys()], async () => {
    const run = await timedRun(path, ['--threads', '2']);
    const cache = cacheBytes(run);
    rmSync(dirname(run.project), { recursive: true });
    return { ...run, cache };
  });
  const scans = (await openRecording(path)).agents.flatMap((agent) => agent.scans).length;
  return { ...runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1], scans };
}

async function printRuns(title: string, recordings: [string, string][], repeats: number): Promise<void> {
  const rows = await each(recordings, async ([name, path]) => {
    const run = await measure(path, repeats);
    return [
      name,
      String(run.scans),
      seconds(run.seconds),
      seconds(run.processorSeconds),
      megabytes(run.memory),
      megabytes(run.cache),
    ];
  });
  printTable(title, [['', 'Scans', 'Time', 'Processor time', 'Peak memory', 'Cache'], ...rows]);
}

const recordings = await recordingsIn(process.env.GRIDTRUTH_RECORDINGS);
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
await runSections({
  recordings: () => printRuns('A run', recordings, REPEATS),
  async length() {
    const [name, path] = recordings.find(([name]) => name === 'kitti-0005') ?? recordings[0];
    const longer = await toAndFro(path, LONGER);
    await printRuns(
      'A long run',
      [
        [`${name}, once`, path],
        [`${name}, ${LONGER} times`, longer],
      ],
      1,
    );
  },
});
