import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { basename, join, relative } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openRecording } from '../../src-formats/recordings';
import { planBatch } from '../../src-main/batch/plan';
import { readList } from '../../src-main/batch/recordings';
import { lockProject } from '../../src-main/project/lock';
import { Project } from '../../src-main/project/project';
import { cliJson, runCli, startCli, type Started } from '../support/cli';
import { folderMaker } from '../support/labels';
import { CAN_MOUNT, mountSmallDisk } from '../support/small-disk';
import { editing, patchOf, tracksIn, writeSmallRecording } from '../support/projects';

const newFolder = folderMaker();
const cwd = newFolder();
/** Two of them share a name. */
const RECORDINGS = ['monday/north', 'monday/south', 'tuesday/north'];
const QUICK = ['--set', 'estimator=none'];
let first: Awaited<ReturnType<typeof runCli>>;

const projectsIn = (folder: string) => readdirSync(join(cwd, folder)).filter((name) => name.endsWith('.gridtruth'));
const statusesOf = (stdout: string) => JSON.parse(stdout).results.map(({ status }: { status: string }) => status);
const review = (project) =>
  editing(project, ({ labels }) => labels.change(patchOf([], { remove: [labels.outline('working')[0].id] })));

beforeAll(async () => {
  for (const [index, folder] of RECORDINGS.entries()) await writeSmallRecording(join(cwd, folder), index + 1);
  mkdirSync(join(cwd, 'broken'));
  writeFileSync(join(cwd, 'broken/recording.json'), '{ "version": 1,');
  first = await runCli(['batch', 'monday', 'broken', 'tuesday/north', '--out', 'local', ...QUICK], { cwd });
});

it('goes on past a bad recording, keeps namesakes apart, and ends with a table', () => {
  expect(first.status).toBe(2);
  expect(first.stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^Project +Status +Tracks +Seconds +Recording +Note$/),
    expect.stringMatching(/^north\.gridtruth +done +[1-9]\d* +\d+\.\d/),
    expect.stringMatching(/^south\.gridtruth +done/),
    expect.stringMatching(/^broken\.gridtruth +failed .*recording\.json.*not valid JSON/),
    expect.stringMatching(/^north-\w{8}\.gridtruth +done .* tuesday.north\b/),
  ]);
  expect(projectsIn('local')).toHaveLength(3);
});

it('skips what is done, in whatever order it is named', async () => {
  writeFileSync(join(cwd, 'list.txt'), RECORDINGS.toReversed().join('\n'));
  const { status, stdout } = await runCli(['batch', '--list', 'list.txt', '--out', 'local', '--json', ...QUICK], {
    cwd,
  });
  expect([status, statusesOf(stdout)]).toEqual([0, ['skipped', 'skipped', 'skipped']]);
  expect(basename(JSON.parse(stdout).results[2].project)).toBe('north.gridtruth');
});

it('shares a batch among shards that run at once, under the names of a whole one', async () => {
  const shard = async (part) =>
    (await cliJson(['batch', 'monday', 'tuesday', '--out', 'shards', '--shard', part, ...QUICK], { cwd })).results.map(
      ({ recording, status }) => [relative(cwd, recording), status],
    );
  const [north, south, namesake] = RECORDINGS.map((name) => [join(name), 'done']);
  expect(await Promise.all(['1/2', '2/2', '4/4'].map(shard))).toEqual([[north, namesake], [south], []]);
  expect(projectsIn('shards')).toEqual(projectsIn('local'));
});

it.each(['0/4', '5/4', '/4', '2', '1.5/4'])('refuses the shard "%s"', async (part) => {
  const { status, stderr } = await runCli(['batch', 'monday', '--out', 'none', '--shard', part], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/K from 1 to N/)]);
});

it('runs again for other settings, but never a reviewed project', async () => {
  const out = join(cwd, 'again');
  cpSync(join(cwd, 'local'), out, { recursive: true });
  const reviewed = join(out, 'north.gridtruth');
  review(reviewed);
  const bytes = readFileSync(reviewed);
  const { stdout } = await runCli(['batch', 'monday', '--out', out, '--set', 'minDuration=1', '--json'], { cwd });
  expect(statusesOf(stdout)).toEqual(['reviewed', 'done']);
  expect(readFileSync(reviewed).equals(bytes)).toBe(true);
});

const batchIn = async (folder, ...paths) =>
  (await cliJson(['batch', ...paths, '--out', 'out', ...QUICK], { cwd: folder })).results;

/** A new folder with copies of the recordings under `fleet`. */
function withFleet(recordings) {
  const folder = newFolder();
  for (const name of recordings) cpSync(join(cwd, name), join(folder, 'fleet', name), { recursive: true });
  return folder;
}

it('runs a recording again once its scans have changed, and only warns if it is reviewed', async () => {
  const folder = withFleet([RECORDINGS[0]]);
  const scan = (await openRecording(join(folder, 'fleet'))).agents[0].scans[2].source.path;
  const whole = readFileSync(scan);
  const batch = async () => (await batchIn(folder, 'fleet')).map(({ status, warnings }) => [status, ...warnings])[0];
  truncateSync(scan, 7);
  expect(await batch()).toEqual(['done', expect.stringMatching(/^Skipped a scan/)]);
  expect(await batch()).toEqual(['skipped', expect.stringMatching(/^Skipped a scan/)]);
  writeFileSync(scan, whole);
  expect(await batch()).toEqual(['done']);
  review(join(folder, 'out/north.gridtruth'));
  truncateSync(scan, 7);
  expect(await batch()).toEqual(['reviewed', expect.stringMatching(/north: has changed since/)]);
});

it('knows its recordings after a move and through a link, but takes neither a copy nor a successor for one', async () => {
  const folder = withFleet([RECORDINGS[0], RECORDINGS[2]]);
  const [{ project: monday }, { project: tuesday }] = await batchIn(folder, 'fleet');
  review(tuesday);
  const known = [
    { project: monday, status: 'skipped' },
    { project: tuesday, status: 'reviewed' },
  ];
  symlinkSync(join(folder, 'fleet'), join(folder, 'link'), 'junction');
  expect(await batchIn(folder, 'link')).toMatchObject(known);

  const isKnown = async (path) =>
    [monday, tuesday].includes((await planBatch([path], join(folder, 'out'), []))[0].project);
  expect(await isKnown(join(cwd, RECORDINGS[0]))).toBe(false);
  renameSync(join(folder, 'fleet'), join(folder, 'moved'));
  expect(await batchIn(folder, 'moved')).toMatchObject(known);
  cpSync(join(cwd, RECORDINGS[1]), join(folder, 'wednesday/north'), { recursive: true });
  expect(await isKnown(join(folder, 'wednesday/north'))).toBe(false);
});

it('waits while another run makes its project, and takes another name if that was for a namesake', async () => {
  const project = join(cwd, 'raced/north.gridtruth');
  const lock = lockProject(project);
  onTestFinished(lock.release);
  const batches = [RECORDINGS[0], RECORDINGS[2]].map((recording) =>
    startCli(['batch', recording, '--out', 'raced', '--json', ...QUICK], { cwd }),
  );
  for (const batch of batches) await batch.printed(/Waiting for another run/);
  cpSync(join(cwd, 'local/north.gridtruth'), project);
  lock.release();
  const [[same], [namesake]] = await Promise.all(
    batches.map(async ({ done }) => JSON.parse((await done).stdout).results),
  );
  expect([same, namesake]).toMatchObject([
    { status: 'skipped', project },
    { status: 'done', project: expect.stringMatching(/north-\w{8}\.gridtruth$/) },
  ]);
  expect(await tracksIn(namesake.project)).toEqual(await tracksIn(join(cwd, 'local', basename(namesake.project))));
});

it('says which folders of a fleet it passed over', async () => {
  const fleet = newFolder();
  for (const name of ['north', 'monday/south']) cpSync(join(cwd, 'broken'), join(fleet, name), { recursive: true });
  for (const name of ['north/extra', 'monday/unknown', 'empty/too', 'out'])
    mkdirSync(join(fleet, name), { recursive: true });
  symlinkSync(join(fleet, 'unmounted'), join(fleet, 'link'), 'junction');
  const { stdout, stderr } = await runCli(['batch', '.', '--out', 'out', '--json'], { cwd: fleet });
  expect(JSON.parse(stdout).passedOver).toEqual(['empty', 'monday/unknown', 'link'].map((name) => join(fleet, name)));
  expect(stderr.match(/^warning: .*passed over/gm)).toHaveLength(3);
});

it('finds every recording of a fleet of thousands', async () => {
  const fleet = newFolder();
  for (let k = 0; k < 2010; k++) cpSync(join(cwd, 'broken'), join(fleet, `${k}`), { recursive: true });
  expect(await planBatch([fleet], join(fleet, 'out'), [])).toHaveLength(2010);
});

it('finds recordings at every depth, and beside a loose bag', async () => {
  const fleet = newFolder();
  for (const name of ['north', 'monday/south']) cpSync(join(cwd, 'broken'), join(fleet, name), { recursive: true });
  const planned = async () => (await planBatch([fleet], join(fleet, 'out'), [])).map(({ recording }) => recording);
  expect(await planned()).toEqual([join(fleet, 'north'), join(fleet, 'monday/south')]);
  writeFileSync(join(fleet, 'loose.bag'), '');
  expect(await planned()).toEqual([fleet, join(fleet, 'north'), join(fleet, 'monday/south')]);
});

it('takes no empty path for the current folder', async () => {
  expect(await runCli(['batch', '', '--out', 'none'], { cwd })).toMatchObject({
    status: 2,
    stderr: 'error: A path is empty.\n',
  });
});

it('reads a list as Windows saves it, relative to the list', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'list.txt'), '\uFEFF# fleet\r\n\r\n"Straße 1" \r\n/data/two\r\n', 'utf16le');
  expect(await readList(join(folder, 'list.txt'))).toEqual([join(folder, 'Straße 1'), '/data/two']);
});

it.each(['redis://', 'http://127.0.0.1', ''])('takes no default for the queue address "%s"', async (address) => {
  const { status, stderr } = await runCli(['batch', 'monday', '--out', 'none', '--queue', address], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/redis:\/\/HOST:PORT/)]);
});

it('names a queue that does not answer, without its password', async () => {
  const rude = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(rude, 'listening');
  onTestFinished(() => void rude.close());
  const host = `127.0.0.1:${(rude.address() as AddressInfo).port}`;
  const { status, stderr } = await runCli(['worker', '--queue', `redis://:secret@${host}`]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(`^error: redis://${host}: the queue cannot be reached.*\n$`),
  ]);
});

describe.runIf(spawnSync('redis-server', ['--version']).status === 0)('through Redis', () => {
  function started(process: Started) {
    onTestFinished(async () => void (process.child.kill('SIGKILL') && (await process.done)));
    return process;
  }

  async function startRedis() {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
    const startServer = () => started(startCli(args, { cwd: newFolder(), command: ['redis-server'] }));
    const server = startServer();
    await server.printed(/Ready to accept/);
    const queue = ['--queue', `redis://127.0.0.1:${port}`];
    return {
      queue,
      server,
      startServer,
      startWorker: () => started(startCli(['worker', ...queue, '--threads', '1', '--json'], { cwd: newFolder() })),
    };
  }

  it('does every recording once, with the labels of a local run, though a worker is killed in mid-job', async () => {
    const { queue, startWorker } = await startRedis();
    const doomed = startWorker();
    const args = ['batch', ...RECORDINGS, 'broken', '--out', 'queued', ...queue, ...QUICK, '--json'];
    const batch = started(startCli(args, { cwd }));
    await doomed.printed(/%/);
    const survivor = startWorker();
    doomed.child.kill('SIGKILL');
    await doomed.done;
    expect(existsSync(join(cwd, 'queued/north.gridtruth'))).toBe(false);

    const { status, stdout } = await batch.done;
    expect([status, statusesOf(stdout)]).toEqual([2, ['done', 'done', 'done', 'failed']]);
    expect(JSON.parse(stdout).results[3].error).toMatch(`On ${hostname()}: ${join(cwd, 'broken')}`);
    expect(projectsIn('queued')).toEqual(projectsIn('local'));
    for (const name of projectsIn('queued')) {
      expect(await Project.read(join(cwd, 'queued', name), ({ run }) => run?.id)).toBe(1);
      expect(await tracksIn(join(cwd, 'queued', name))).toEqual(await tracksIn(join(cwd, 'local', name)));
    }
    survivor.child.kill('SIGTERM');
    expect(JSON.parse((await survivor.done).stdout).done).toHaveLength(3);
  });

  it('keeps apart the namesakes of two batches, and queues them again when Redis comes back without them', async () => {
    const { queue, server, startServer, startWorker } = await startRedis();
    const batches = [RECORDINGS[0], RECORDINGS[2]].map((recording) =>
      started(startCli(['batch', recording, '--out', 'lost', ...queue, ...QUICK, '--json'], { cwd })),
    );
    const waiting = () => spawnSync('redis-cli', ['-u', queue[1], 'llen', 'bull:gridtruth:wait']).stdout.toString();
    await expect.poll(waiting, { timeout: 60_000 }).toBe('2\n');
    server.child.kill('SIGKILL');
    await server.done;
    await startServer().printed(/Ready to accept/);
    startWorker();

    const results = await Promise.all(batches.map(async ({ done }) => JSON.parse((await done).stdout).results[0]));
    expect(results.map(({ status }) => status)).toEqual(['done', 'done']);
    for (const { project, recording } of results)
      expect(await Project.read(project, (made) => made.recording.path)).toBe(recording);
  });

  it.runIf(CAN_MOUNT)('warns of a project that a worker wrote to storage of its own', async () => {
    const [{ queue }, out] = [await startRedis(), newFolder()];
    const { command } = await mountSmallDisk(out);
    started(startCli(['worker', ...queue], { command }));
    const { results } = await cliJson(['batch', RECORDINGS[0], '--out', out, ...queue, ...QUICK], { cwd });
    expect(results).toMatchObject([{ status: 'done', warnings: [expect.stringMatching(/cannot be seen from here/)] }]);
  });

  it('takes back the job of a stopped worker, and does not queue it twice for a restarted batch', async () => {
    const { queue, startWorker } = await startRedis();
    const args = ['batch', RECORDINGS[0], '--out', 'restarted', ...queue, ...QUICK];
    const [stopped, batch] = [startWorker(), started(startCli(args, { cwd }))];
    await stopped.printed(/%/);
    for (const { child } of [stopped, batch]) child.kill('SIGINT');
    expect([(await stopped.done).status, (await batch.done).status]).toEqual([0, 130]);

    const again = started(startCli([...args, '--json'], { cwd }));
    await again.printed(/Waiting for workers/);
    const worker = startWorker();
    expect(statusesOf((await again.done).stdout)).toEqual(['done']);
    worker.child.kill('SIGINT');
    expect((await worker.done).stderr.match(/^Starting/gm)).toHaveLength(1);
  });
});
