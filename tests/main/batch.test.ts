import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { planBatch, readList } from '../../src-main/batch/plan';
import { Project } from '../../src-main/project/project';
import { runCli, startCli, type Started } from '../support/cli';
import { folderMaker } from '../support/labels';
import { editing, patchOf, tracksIn, writeSmallRecording } from '../support/projects';

const newFolder = folderMaker();
const cwd = newFolder();
/** Two of them share a name. */
const RECORDINGS = ['monday/north', 'monday/south', 'tuesday/north'];
const QUICK = ['--set', 'estimator=none'];
let first: Awaited<ReturnType<typeof runCli>>;

const projectsIn = (folder: string) => readdirSync(join(cwd, folder)).filter((name) => name.endsWith('.gridtruth'));
const statusesOf = (stdout: string) => JSON.parse(stdout).results.map(({ status }: { status: string }) => status);

beforeAll(async () => {
  for (const [index, folder] of RECORDINGS.entries()) await writeSmallRecording(join(cwd, folder), index + 1);
  mkdirSync(join(cwd, 'broken'));
  writeFileSync(join(cwd, 'broken/recording.json'), '{ "version": 1,');
  first = await runCli(['batch', 'monday', 'broken', 'tuesday/north', '--out', 'local', ...QUICK], { cwd });
});

it('goes on past a bad recording, keeps namesakes apart, and ends with a table', () => {
  expect(first.status).toBe(2);
  expect(first.stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^Project +Status +Tracks +Seconds +Note$/),
    expect.stringMatching(/^north\.gridtruth +done +[1-9]\d* +\d+\.\d/),
    expect.stringMatching(/^south\.gridtruth +done/),
    expect.stringMatching(/^broken\.gridtruth +failed .*recording\.json.*not valid JSON/),
    expect.stringMatching(/^north-\w{8}\.gridtruth +done/),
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

it('runs again for other settings, but never a reviewed project', async () => {
  const out = join(cwd, 'again');
  cpSync(join(cwd, 'local'), out, { recursive: true });
  const reviewed = join(out, 'north.gridtruth');
  editing(reviewed, ({ labels }) => labels.change(patchOf([], { remove: [labels.outline('working')[0].id] })));
  const bytes = readFileSync(reviewed);
  const { stdout } = await runCli(['batch', 'monday', '--out', out, '--set', 'minDuration=1', '--json'], { cwd });
  expect(statusesOf(stdout)).toEqual(['reviewed', 'done']);
  expect(readFileSync(reviewed).equals(bytes)).toBe(true);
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
    await started(startCli(args, { cwd: newFolder(), command: ['redis-server'] })).printed(/Ready to accept/);
    const queue = ['--queue', `redis://127.0.0.1:${port}`];
    return {
      queue,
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
    expect(projectsIn('queued')).toEqual(projectsIn('local'));
    for (const name of projectsIn('queued')) {
      expect(await Project.read(join(cwd, 'queued', name), ({ run }) => run?.id)).toBe(1);
      expect(await tracksIn(join(cwd, 'queued', name))).toEqual(await tracksIn(join(cwd, 'local', name)));
    }
    survivor.child.kill('SIGTERM');
    expect(JSON.parse((await survivor.done).stdout).done).toHaveLength(3);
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
