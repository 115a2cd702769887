import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { withEngine } from '../../src-main/jobs/engine';
import { openDatabase } from '../../src-main/project/database';
import { lockProject } from '../../src-main/project/lock';
import { Project, type Source } from '../../src-main/project/project';
import { MIGRATIONS } from '../../src-main/project/schema';
import { currentSettings } from '../../src-main/project/stored-settings';
import { patchOf as patchFor, renameClass } from '../../src-shared/edits/change';
import type { Track } from '../../src-shared/model/labels';
import type { RunResult } from '../../src-shared/model/run';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { agentOf, folderMaker, trackOf } from '../support/labels';
import { editing, flawsIn, patchOf, tracksIn } from '../support/projects';

const newFolder = folderMaker();

/** A car that stands in lane `lane` for two seconds. */
const car = (id: string, lane: number, changes: Partial<Track> = {}) =>
  trackOf(
    id,
    Array.from({ length: 21 }, (_, i) => ({ time: i / 10, y: 5 * lane })),
    changes,
  );

function sourceWith(reference: Track[] = [car('r', 0)]): Source {
  const agents = [agentOf('car', [[0, 0, 0, 0, 0]])];
  return {
    recording: { name: 'street', path: '/nowhere/street', layout: 'recording.json', agents, warnings: ['odd poses'] },
    agents,
    reference: { format: 'csv', tracks: reference, region: [{ agent: 'car', range: 30 }], skipped: [] },
    referenceWarnings: [],
  };
}

function runOf(tracks: Track[], freeRun = 1 + tracks.length): RunResult {
  const extent = { column: 0, row: 0, columns: 1, rows: 1, step: 1 };
  const index = {
    settings: { ...DEFAULT_SETTINGS, freeRun },
    frames: [],
    placements: [],
    offsets: [],
    extent,
    stages: {},
  };
  return { index, tracks, candidates: [], warnings: ['skipped a scan'], timings: {} };
}

function newProject(tracks = [car('1', 1), car('2', 2), car('3', 3)]) {
  const path = join(newFolder(), 'street.gridtruth');
  Project.create(path, sourceWith(), runOf(tracks));
  return path;
}

it('keeps each run’s candidates with it, through undo and after an undone run is dropped', () => {
  const path = newProject();
  const doubted = car('9', 9, { confidence: 0.3, reasons: ['few returns'], doubts: { heading: 'it never moves' } });
  editing(path, (project) => {
    project.saveRun(sourceWith(), { ...runOf([car('1', 1)]), candidates: [doubted] });
    expect([project.labels.tracks('candidates'), project.labels.count('working')]).toEqual([[doubted], 1]);
    project.labels.travel('undo');
    expect(project.info().trackCounts.candidates).toBe(0);
    project.labels.change(patchOf([car('mine', 7)]));
  });
  expect(flawsIn(path)).toEqual([]);
});

function contentsOf(project: Project) {
  const { classes, region, run, settings } = project.info();
  return {
    run,
    settings,
    index: project.index,
    classes,
    region,
    sets: (['generated', 'working', 'reference', 'predictions'] as const).map((set) => project.labels.tracks(set)),
  };
}

it('is one file that opens without its recording or its cache', async () => {
  const path = newProject();
  expect(readdirSync(dirname(path))).toEqual(['street.gridtruth']);
  expect(await Project.read(path, (project) => project.info())).toMatchObject({
    name: 'street',
    recording: { found: false },
    warnings: ['odd poses', 'skipped a scan'],
    trackCounts: { generated: 3, working: 3, reference: 1, predictions: 0 },
    history: { undo: undefined },
  });
});

it("keeps users' text as text", async () => {
  const path = newProject([]);
  const odd = car(`'); DROP TABLE tracks; --`, 1, { class: '<script>"=1+1"' });
  editing(path, ({ labels }) => labels.change(patchOf([odd])));
  expect(await tracksIn(path)).toStrictEqual([odd]);
});

describe('history', () => {
  const lane = fc.integer({ min: 1, max: 5 });
  const cars = fc.uniqueArray(fc.tuple(lane, lane), { selector: ([id]) => id, maxLength: 4 });
  const step = fc.oneof(
    fc.record({
      set: fc.constantFrom('working', 'reference', 'predictions'),
      put: cars,
      remove: fc.array(lane.map(String), { maxLength: 2 }),
      classes: fc.option(fc.array(fc.string()), { nil: undefined }),
      region: fc.option(
        lane.map((range) => [{ agent: 'car', range }]),
        { nil: undefined },
      ),
    }),
    fc.record({ run: cars }),
    fc.constantFrom('undo', 'redo'),
  );

  it('retraces any sequence of edits, runs, undos and redos exactly, with a restart after each', () => {
    fc.assert(
      fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
        const path = newProject();
        const states = [editing(path, contentsOf)];
        let at = 0;
        const travel = (project: Project, direction: 'undo' | 'redo') => {
          const to = Math.max(0, Math.min(states.length - 1, at + (direction === 'undo' ? -1 : 1)));
          expect(Boolean(project.labels.travel(direction).patch)).toBe(to !== at);
          expect(contentsOf(project)).toStrictEqual(states[(at = to)]);
        };
        for (const next of steps) {
          editing(path, (project) => {
            if (next === 'undo' || next === 'redo') return travel(project, next);
            const tracks = ('run' in next ? next.run : next.put).map(([id, where]) => car(String(id), where));
            if ('run' in next) project.saveRun(sourceWith(), runOf(tracks));
            else project.labels.change({ ...next, description: 'Edit', put: patchOf(tracks).put });
            states.splice(++at, Infinity, contentsOf(project));
          });
        }
        editing(path, (project) => {
          for (const direction of ['undo', 'redo'] as const) states.forEach(() => travel(project, direction));
        });
        expect(flawsIn(path)).toEqual([]);
      }),
      { numRuns: 25 },
    );
  });

  it('answers an undo with what it did', () => {
    editing(newProject(), ({ labels }) => {
      labels.change(patchOf([car('9', 9)], { remove: ['1'], description: 'Merge' }));
      expect(labels.travel('undo')).toEqual({
        patch: patchOf([car('1', 1)], { remove: ['9'], description: 'Merge' }),
        history: { revision: expect.any(Number), redo: 'Merge' },
      });
    });
  });

  it('does not grow by edits that were undone and abandoned', () => {
    const path = newProject();
    const sizes = Array.from({ length: 20 }, () => {
      editing(path, ({ labels }) => [labels.change(patchOf([car('1', 4)])), labels.travel('undo')]);
      return statSync(path).size;
    });
    expect(sizes[19]).toBe(sizes[2]);
  });
});

describe('a new run', () => {
  const rerun = [car('1', 4), car('2', 3), car('3', 2), car('4', 1)];

  it('keeps what was corrected, accepted and deleted, however often it is repeated', () => {
    const [corrected, accepted] = [car('1', 1.1, { edited: true }), car('2', 2, { accepted: true })];
    editing(newProject(), (project) => {
      project.labels.change(patchOf([corrected, accepted], { remove: ['3'] }));
      for (const id of [2, 3]) {
        project.saveRun(sourceWith(), runOf(rerun));
        expect(project.labels.tracks('working')).toEqual([corrected, accepted, car('5', 4)]);
        expect(project.labels.tracks('generated')).toEqual(rerun);
        expect(project.labels.history().undo).toBe(`Run ${id}`);
      }
    });
  });

  it('gives no candidate the id of a track', () => {
    editing(newProject(), (project) => {
      project.labels.change(patchOf([car('4', 7, { edited: true })]));
      project.saveRun(sourceWith(), { ...runOf([car('1', 1)]), candidates: [car('4', 8), car('5', 9)] });
      const candidates = project.labels.tracks('candidates');
      expect(candidates).toHaveLength(2);
      expect(candidates).toEqual(expect.arrayContaining([car('6', 8), car('5', 9)]));
    });
  });

  it('follows a renamed class, and still replaces its tracks that nobody has reviewed', () => {
    editing(newProject(), (project) => {
      const { labels } = project;
      const rename = (from: string, to: string) =>
        labels.change(patchFor('working', renameClass(project.info().classes, labels.tracks('working'), from, to)));
      rename('car', 'Auto');
      rename('Auto', 'van');
      project.saveRun(sourceWith(), { ...runOf(rerun), candidates: [car('9', 9)] });
      expect(labels.tracks('working')).toEqual(rerun.map((track) => ({ ...track, class: 'van' })));
      expect(labels.tracks('generated')).toEqual(labels.tracks('working'));
      expect(labels.packed('candidates', ['9'])).toMatchObject([{ class: 'van' }]);
      expect(project.info().classes).not.toContain('car');

      for (let steps = 3; steps > 0; steps--) labels.travel('undo');
      project.saveRun(sourceWith(), runOf(rerun));
      expect(labels.tracks('working')).toEqual(rerun);
    });
  });

  it('is undone whole even if nothing was edited before it, and counts as no review', () => {
    editing(newProject(), (project) => {
      const before = [contentsOf(project), project.recording];
      const source = sourceWith();
      source.agents[0].scans[0].time = 0.5;
      project.saveRun(source, runOf(rerun, 9));
      expect([project.labels.history().undo, project.labels.reviewed]).toEqual(['Run 2', false]);
      project.labels.travel('undo');
      expect([contentsOf(project), project.recording]).toEqual(before);
      project.labels.travel('redo');
      expect([project.run?.settings.freeRun, project.index?.settings.freeRun, project.agents]).toEqual([
        9,
        9,
        source.agents,
      ]);
    });
  });

  it.each([
    ['time', [0.05, 0, 0, 0, 0]],
    ['place', [0, 0.3, 0, 0, 0]],
    ['heading', [0, 0, 0, 0, 0.01]],
  ])("names the reviewed tracks after an agent's %s has changed, until each is looked at again", (_what, scan) => {
    editing(newProject(), (project) => {
      const accept = (...lanes: number[]) =>
        project.labels.change(patchOf(lanes.map((lane) => car(String(lane), lane, { accepted: true }))));
      const agents = [agentOf('car', [scan])];
      const changed = { ...sourceWith(), agents, recording: { ...sourceWith().recording, agents } };
      accept(1, 2);
      project.saveRun(sourceWith(), runOf(rerun));
      expect(project.displaced).toBeUndefined();
      for (let runs = 0; runs < 2; runs++) project.saveRun(changed, runOf(rerun));
      expect(project.info().warnings[0]).toMatch(/times or poses of car changed .* 2 tracks.*: 1, 2\./);
      accept(1);
      expect(project.displaced).toMatch(/1 track.*: 2\./);
      accept(2);
      expect(project.displaced).toBeUndefined();
    });
  });

  it('brings back a track whose deletion was undone', () => {
    editing(newProject(), (project) => {
      project.labels.change(patchOf([], { remove: ['3'] }));
      project.labels.travel('undo');
      project.saveRun(sourceWith(), runOf(rerun));
      expect(project.labels.tracks('working')).toEqual(rerun);
    });
  });

  it("reads the recording's reference again only until a person has worked on it", () => {
    editing(newProject(), (project) => {
      project.saveRun(sourceWith([car('amended', 0)]), runOf([]));
      project.labels.change(patchOf([car('drawn', 1)], { set: 'reference' }));
      project.saveRun(sourceWith([car('later', 0)]), runOf([]));
      expect(project.labels.outline('reference').map(({ id }) => id)).toEqual(['drawn', 'amended']);
    });
  });
});

describe('opening', () => {
  const sql = (path: string, statement: string) => new Sqlite(path).exec(statement).close();

  it.each([
    ['text', (path: string) => writeFileSync(path, 'time,track\n'.repeat(50)), /is not a Gridtruth project/],
    ['an empty file', (path: string) => truncateSync(path), /is not a Gridtruth project/],
    [
      "another program's database",
      (path: string) => sql(path, 'PRAGMA application_id = 7'),
      /is not a Gridtruth project/,
    ],
    ['half a project', (path: string) => truncateSync(path, 8192), /is damaged/],
    ['a project less one byte', (path: string) => truncateSync(path, statSync(path).size - 1), /is damaged/],
    ['a newer format', (path: string) => sql(path, 'PRAGMA user_version = 99'), /newer Gridtruth.*format 99/],
  ])('refuses %s by name, and leaves it as it is', (_what, damage, message) => {
    const path = newProject();
    damage(path);
    const bytes = readFileSync(path);
    expect(() => Project.open(path, 'write')).toThrow(message);
    expect(() => Project.open(path)).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringContaining(path) }),
    );
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });

  it('gives no box of zeros from a copy whose end was never filled', async () => {
    const path = newProject([
      trackOf(
        '1',
        Array.from({ length: 500 }, (_, i) => ({ time: i / 10 })),
      ),
    ]);
    writeFileSync(path, readFileSync(path).fill(0, statSync(path).size - 4000));
    await expect(tracksIn(path)).rejects.toThrow(/is damaged/);
  });

  it('refuses a folder and a missing file', () => {
    const path = join(newFolder(), 'street.gridtruth');
    expect(() => Project.open(path)).toThrow(`${path}: no such project.`);
    mkdirSync(path);
    expect(() => Project.open(path)).toThrow(/is a folder/);
  });

  it('writes no grid outside the cache, whatever a project says', async () => {
    const path = newProject();
    sql(
      path,
      `UPDATE properties SET value = json_set(value, '$.stages.background', '../elsewhere') WHERE name = 'runIndex'`,
    );
    const scene = withEngine(1, (engine) => Project.read(path, (project) => project.scene(engine)));
    await expect(scene).rejects.toThrow(/outside its cache/);
  });

  it('lets in one writer at a time, and leaves no lock behind', () => {
    const path = newProject();
    const lock = lockProject(path);
    expect(() => lockProject(path)).toThrow(/is open in another Gridtruth/);
    lock.release();
    lockProject(path).release();
    expect(readdirSync(dirname(path))).toEqual(['street.gridtruth']);
  });

  it("takes the default for another version's setting that it cannot use", () => {
    expect(currentSettings({ freeRun: 7, estimator: 'gone', unknown: 1 })).toEqual({ ...DEFAULT_SETTINGS, freeRun: 7 });
  });
});

describe('migration', () => {
  const next = [...MIGRATIONS, 'ALTER TABLE runs ADD COLUMN note TEXT DEFAULT 1'];

  it('makes a backup first', () => {
    const path = newProject();
    const bytes = readFileSync(path);
    const db = openDatabase(path, 'write', next);
    expect([db.prepare('SELECT note FROM runs').pluck().get(), db.pragma('user_version', { simple: true })]).toEqual([
      '1',
      next.length,
    ]);
    db.close();
    expect(readFileSync(`${path}-format${MIGRATIONS.length}-backup`).equals(bytes)).toBe(true);
  });

  it('leaves the file alone when only reading, and when it fails', () => {
    const path = newProject();
    const bytes = readFileSync(path);
    const db = openDatabase(path, 'read', next);
    expect(db.prepare('SELECT note FROM runs').pluck().get()).toBe('1');
    db.close();
    expect(() => openDatabase(path, 'write', [...next, 'DELETE FROM members; nonsense'])).toThrow(/syntax error/);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });
});
