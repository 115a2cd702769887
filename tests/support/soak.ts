import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Project } from '../../src-main/project/project';
import { ApiError } from '../../src-shared/api/client';
import type { Track } from '../../src-shared/model/labels';
import { Random } from '../../src-shared/random';
import { cliJson, startCli } from './cli';
import { editing, flawsIn, patchOf, tracksIn, writeSmallRecording } from './projects';
import { startServer } from './server';

export interface SoakReport {
  /** Kills that found the process alive, by what it was doing. */
  kills: { run: number; edit: number; export: number };
  /** Of those, how many left a transaction for SQLite to roll back. */
  inTransaction: number;
  acknowledgedEdits: number;
}

const PROJECT = 'p.gridtruth';

/** An edit writes two tracks, which must stay in step, far from the scene and long enough to take a while. */
function editNumber(number: number): Track[] {
  const box = { y: 0, z: 0, length: 4, width: 2, height: 2, yaw: 0, vx: 0, vy: 0, x: 1000 + number };
  const boxes = Array.from({ length: 200 }, (_, i) => ({ ...box, time: i / 100 }));
  return ['left', 'right'].map((id) => ({ id, class: 'car', motion: 'static', boxes, edited: true }));
}

const editedTracks = (project: Project) => project.labels.tracks('working').filter((track) => track.edited);

/** Kills runs, edits and exports of one project in turn, at random moments. Throws at the first loss. */
export async function soak(cwd: string, kills: number, seed: number): Promise<SoakReport> {
  const random = new Random(seed);
  const path = join(cwd, PROJECT);
  const report: SoakReport = { kills: { run: 0, edit: 0, export: 0 }, inTransaction: 0, acknowledgedEdits: 0 };
  const runInto = (project: string) => ['run', 'street', '--project', project];
  let stored = 0;

  async function timed(args: string[]): Promise<number> {
    const start = performance.now();
    await cliJson(args, { cwd });
    return performance.now() - start;
  }

  /** Half the time at any moment; else just as `file` is first written, which chance alone would seldom hit. */
  async function killDuring(args: string[], milliseconds: number, file: RegExp): Promise<boolean> {
    const { child, done } = startCli(args, { cwd });
    const [aimed, share] = [random.uniform() < 0.5, random.uniform()];
    const killIn = (delay: number) => void sleep(delay, null, { ref: false }).then(() => child.kill('SIGKILL'));
    const watcher = watch(cwd, (_event, name) => aimed && file.test(String(name)) && killIn(5 * share));
    if (!aimed) killIn(share * milliseconds);
    const { status, stderr } = await done;
    watcher.close();
    assert.ok(status === null || status === 0, stderr);
    return status === null;
  }

  /** The edit that was on its way may be there or not, but not in part. */
  async function checkProject(mayHaveNext = false): Promise<void> {
    if (existsSync(`${path}-journal`)) report.inTransaction++;
    const found = await Project.read(path, editedTracks);
    if (mayHaveNext && found[0]?.boxes[0].x === editNumber(stored + 1)[0].boxes[0].x) stored++;
    assert.deepEqual(found, stored > 0 ? editNumber(stored) : []);
    assert.deepEqual(flawsIn(path), []);
  }

  await writeSmallRecording(join(cwd, 'street'));
  const runTime = await timed(runInto(PROJECT));
  const undisturbed = await tracksIn(path);

  const rounds = {
    async run() {
      const project = random.uniform() < 0.25 ? 'new.gridtruth' : PROJECT;
      if (project !== PROJECT) rmSync(join(cwd, project), { force: true });
      rmSync(join(cwd, `${project}.cache`), { recursive: true, force: true });
      const killed = await killDuring(runInto(project), runTime, /-(journal|draft)$/);
      await checkProject();
      if (existsSync(join(cwd, project)))
        assert.deepEqual(await tracksIn(join(cwd, project), 'generated'), undisturbed);
      await cliJson(runInto(project), { cwd });
      assert.deepEqual(
        (await tracksIn(join(cwd, project))).filter((track) => !track.edited),
        undisturbed,
      );
      return killed;
    },
    async edit() {
      const { api, kill } = await startServer({ cwd, project: PROJECT });
      let revision = (await api.call('app/state')).project?.history.revision ?? NaN;
      const killed = sleep(50 + 300 * random.uniform()).then(kill);
      try {
        for (;;) {
          ({ revision } = await api.call('labels/change', { revision, patch: patchOf(editNumber(stored + 1)) }));
          stored++;
          report.acknowledgedEdits++;
        }
      } catch (error) {
        // Anything else is the connection breaking.
        if (error instanceof ApiError) throw error;
      }
      await killed;
      await checkProject(true);
      return true;
    },
    async export() {
      const out = join(cwd, 'labels.csv');
      const args = ['export', PROJECT, '--format', 'csv', '--out', out];
      const time = await timed(args);
      const whole = readFileSync(out, 'utf8');
      const removeExport = () =>
        readdirSync(cwd)
          .filter((name) => /^labels\b/.test(name))
          .forEach((name) => rmSync(join(cwd, name), { recursive: true }));
      removeExport();
      const killed = await killDuring(args, time, /labels/);
      if (existsSync(out)) assert.equal(readFileSync(out, 'utf8'), whole);
      else await cliJson(args, { cwd });
      removeExport();
      await checkProject();
      return killed;
    },
  };
  for (let round = 0; round < kills; round++) {
    const kind = (['edit', 'run', 'export'] as const)[round % 3];
    // A process that finished before its kill proves nothing, so the round is played again.
    for (let tries = 1; !(await rounds[kind]()); tries++)
      assert.ok(tries < 20, `No ${kind} lived long enough to be killed.`);
    report.kills[kind]++;
  }

  editing(path, (project) => {
    while (stored > 0) {
      assert.deepEqual(editedTracks(project), editNumber(stored));
      if (project.labels.travel('undo').patch?.description === 'Edit') stored--;
    }
    assert.deepEqual(project.labels.tracks('working'), undisturbed);
  });
  return report;
}
