import { cpSync, existsSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { MOST_REQUEST_BYTES } from '../../src-main/api/handler';
import type { ApiClient } from '../../src-shared/api/client';
import type { Track } from '../../src-shared/model/labels';
import { cliJson, runCli } from '../support/cli';
import { folderMaker, trackOf } from '../support/labels';
import { patchOf, tracksIn, writeSmallRecording } from '../support/projects';
import { clientOf, jobEnd, startServer, type Server } from '../support/server';

const newFolder = folderMaker();
const template = newFolder();

beforeAll(async () => {
  await writeSmallRecording(join(template, 'street'));
  await cliJson(['run', 'street', '--project', 'p.gridtruth'], { cwd: template });
});

async function serving(cwd: string, project?: string) {
  const server = await startServer({ cwd, project });
  onTestFinished(server.stop);
  return server;
}

function workplace() {
  const cwd = newFolder();
  cpSync(template, cwd, { recursive: true, preserveTimestamps: true });
  return cwd;
}

const revisionOf = async (api: ApiClient) => (await api.call('app/state')).project?.history.revision ?? NaN;

async function allTracks(api: ApiClient) {
  const tracks: Track[] = [];
  for await (const page of api.trackPages('working')) tracks.push(...page);
  return tracks;
}

describe('the API', () => {
  it('creates a project, cancels a run, and then runs it with progress', async () => {
    const cwd = workplace();
    const { api } = await serving(cwd);
    const { path } = await api.call('project/create', { recording: join(cwd, 'street') });
    expect(path).toBe(join(cwd, 'home/projects/demo.gridtruth'));

    await api.call('run/start', {});
    await expect(api.call('cache/clear')).rejects.toThrow(/run is in progress/);
    await api.call('run/cancel');
    expect(await api.call('app/state')).toMatchObject({
      job: { status: 'cancelled' },
      project: { trackCounts: { working: 0 } },
    });

    const fractions: number[] = [];
    const listening = new AbortController();
    const events = api.events(listening.signal);
    await events.next();
    await api.call('run/start', {});
    for await (const event of events) {
      if (event.type === 'progress') fractions.push(event.job.fraction);
      if (event.type === 'state' && event.state.job?.status !== 'running') break;
    }
    listening.abort();
    expect(new Set(fractions).size).toBeGreaterThan(2);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(await allTracks(api)).toEqual(await tracksIn(join(template, 'p.gridtruth')));
    expect((await api.call('project/timeline')).run?.frames.length).toBeGreaterThanOrEqual(20);

    expect((await api.call('project/create', { recording: join(cwd, 'street') })).name).toBe('demo-2');
    await expect(api.call('project/create', { recording: join(cwd, 'street'), path })).rejects.toThrow(
      /exists already/,
    );
    expect((await api.call('app/state')).recent.map(({ name }) => name)).toEqual(['demo-2', 'demo']);
  });

  it('holds an acknowledged edit after a kill, and can still undo it', async () => {
    const cwd = workplace();
    const killed = await serving(cwd, 'p.gridtruth');
    const before = await allTracks(killed.api);
    const drawn = trackOf('drawn', [{ time: 0 }], { edited: true });
    await killed.api.call('labels/change', { revision: await revisionOf(killed.api), patch: patchOf([drawn]) });
    await killed.kill();

    const { api } = await serving(cwd, 'p.gridtruth');
    expect(await allTracks(api)).toContainEqual(drawn);
    await api.call('labels/undo', { revision: await revisionOf(api) });
    expect(await allTracks(api)).toEqual(before);
  });

  it('refuses a stale change and a broken box, and keeps an edit made during a run', async () => {
    const { api } = await serving(workplace(), 'p.gridtruth');
    const revision = await revisionOf(api);
    const drawn = trackOf('drawn', [{ x: 500 }]);
    const change = (track: Track) => api.call('labels/change', { revision, patch: patchOf([track]) });
    await expect(change(trackOf('a', [{ x: NaN }]))).rejects.toMatchObject({ status: 400 });
    await expect(change(trackOf('a', []))).rejects.toMatchObject({ status: 400 });
    await api.call('run/start', {});
    await change(drawn);
    await expect(change(trackOf('late', [{}]))).rejects.toMatchObject({ status: 409 });
    expect(await jobEnd(api)).toMatchObject({ status: 'done' });
    expect(await allTracks(api)).toContainEqual(drawn);
  });

  it('keeps a finished run back until each window that holds it has let go or gone', async () => {
    const { api, url } = await serving(workplace(), 'p.gridtruth');
    const [other, leaving] = [clientOf(url), new AbortController()];
    await other.events(leaving.signal).next();
    for (const client of [api, other]) await client.call('run/hold', { client: client.id, held: true });
    await api.call('run/start', {});
    const stage = async () => (await api.call('app/state')).job?.stage;
    await expect.poll(stage, { timeout: 120_000 }).toBe('Waiting for your entry');
    await api.call('run/hold', { client: api.id, held: false });
    expect((await api.call('app/state')).job).toMatchObject({ status: 'running', stage: 'Waiting for your entry' });
    leaving.abort();
    expect(await jobEnd(api)).toMatchObject({ status: 'done' });
  });

  it('follows a recording that moved with its project, and takes the new place of one that did not', async () => {
    const [original, cwd] = [workplace(), join(newFolder(), 'moved')];
    await cliJson(['run', 'street', '--project', 'p.gridtruth'], { cwd: original });
    renameSync(original, cwd);
    const { api } = await serving(cwd, 'p.gridtruth');
    const recording = async () => (await api.call('app/state')).project?.recording;
    const query = { first: 3, last: 3, limit: 500 };
    const points = await api.call('scene/points', query);
    expect(await recording()).toMatchObject({ found: true, path: join(cwd, 'street') });

    renameSync(join(cwd, 'street'), join(cwd, 'road'));
    expect(await recording()).toMatchObject({ found: false });
    await writeSmallRecording(join(cwd, 'other'));
    writeFileSync(join(cwd, 'other/roadside/poses.txt'), '0 9 9 9 0 0 0 1\n');
    await expect(api.call('project/relocate', { recording: join(cwd, 'other') })).rejects.toThrow(
      /is not the recording/,
    );
    await api.call('project/relocate', { recording: join(cwd, 'road') });

    expect((await api.call('cache/size')).bytes).toBeGreaterThan(10_000);
    expect(await api.call('cache/clear')).toEqual({ bytes: 0 });
    expect(points.agent.length).toBeGreaterThan(100);
    expect(await api.call('scene/points', query)).toEqual(points);
  });

  it('lets others read an open project, but not write it', async () => {
    const cwd = workplace();
    const { api } = await serving(cwd, 'p.gridtruth');
    for (const args of [
      ['serve', 'p.gridtruth'],
      ['run', 'street', '--project', 'p.gridtruth'],
    ]) {
      expect(await runCli(args, { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/p\.gridtruth: is open in another/),
      });
    }
    expect(await cliJson(['evaluate', 'p.gridtruth'], { cwd })).toHaveProperty('moving');

    writeFileSync(join(cwd, 'notes.gridtruth'), 'some notes');
    await expect(api.call('project/open', { path: join(cwd, 'notes.gridtruth') })).rejects.toThrow(
      /is not a Gridtruth project/,
    );
    expect((await api.call('app/state')).project?.name).toBe('p');
  });
});

describe('the loopback server', () => {
  const [cwd, allowed, outside] = [newFolder(), newFolder(), newFolder()];
  let server: Server;
  let token: Record<string, string>;

  beforeAll(async () => {
    cpSync(template, outside, { recursive: true });
    cpSync(join(template, 'street'), join(allowed, 'street'), { recursive: true });
    symlinkSync(outside, join(cwd, 'link'));
    server = await startServer({ cwd, allow: [allowed] });
    token = { authorization: `Bearer ${new URL(server.url).searchParams.get('token')}` };
  });
  afterAll(() => server.stop());

  /** Unlike `fetch`, sends the path and the headers as they are. */
  function statusOf(path: string, headers: Record<string, string>, method = 'POST') {
    return new Promise((resolve, reject) =>
      request(
        { host: '127.0.0.1', port: new URL(server.url).port, path, method, headers, agent: false },
        (response) => {
          resolve(response.statusCode);
          response.destroy();
        },
      )
        .on('error', reject)
        .end(),
    );
  }

  it('listens at 127.0.0.1 alone', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w{32,}$/);
    const port = Number(new URL(server.url).port).toString(16).toUpperCase().padStart(4, '0');
    const tables = ['/proc/net/tcp', '/proc/net/tcp6'].filter(existsSync).map((file) => readFileSync(file, 'utf8'));
    const listeners = [...tables.join().matchAll(new RegExp(`: (\\w+):${port} \\S+ 0A `, 'g'))].map(
      (match) => match[1],
    );
    expect(listeners).toEqual(tables.length > 0 ? ['0100007F'] : []);
  });

  it('wants its token, which its address trades for a cookie', async () => {
    expect(await statusOf('/api/app/state', {})).toBe(401);
    expect(await statusOf('/', {}, 'GET')).toBe(401);
    expect(await statusOf('/api/events?token=wrong', {}, 'GET')).toBe(401);
    const { headers } = await fetch(server.url);
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
    expect(await statusOf('/api/app/state', { cookie: String(headers.get('set-cookie')).split(';')[0] })).toBe(200);
  });

  it('checks Host and Origin, even with the token', async () => {
    expect(await statusOf('/api/app/state', { ...token, origin: new URL(server.url).origin })).toBe(200);
    for (const foreign of [{ host: 'rebound.invalid' }, { origin: 'http://127.0.0.1:1' }, { origin: 'null' }]) {
      expect(await statusOf('/api/app/state', { ...token, ...foreign })).toBe(403);
    }
  });

  it('limits the size of a request', async () => {
    expect(await statusOf('/api/labels/change', { ...token, 'content-length': String(MOST_REQUEST_BYTES + 1) })).toBe(
      413,
    );
  });

  it("serves no file but the window's", async () => {
    for (const path of ['/../cli.cjs', '/%2e%2e/cli.cjs', '/..%2fcli.cjs', '/assets/..%5c..%5ccli.cjs']) {
      expect(await statusOf(path, token, 'GET')).toBeOneOf([400, 404]);
    }
  });

  it('uses no path outside the folders that it was given', async () => {
    const { api } = server;
    const recording = join(allowed, 'street');
    for (const folder of [outside, join(cwd, 'link'), `${cwd}/../${basename(outside)}`]) {
      const calls = [
        () => api.call('paths/list', { path: folder }),
        () => api.call('recording/preview', { path: `${folder}/street` }),
        () => api.call('recording/preview', { path: `${folder}/street#choice` }),
        () => api.call('project/open', { path: `${folder}/p.gridtruth` }),
        () => api.call('project/create', { recording: `${folder}/street` }),
        () => api.call('project/create', { recording, path: `${folder}/new.gridtruth` }),
      ];
      for (const call of calls) await expect(call()).rejects.toMatchObject({ status: 403 });
    }
    expect((await api.call('paths/list', {})).entries.map(({ path }) => path)).toEqual([cwd, allowed]);
    expect(await api.call('paths/list', { path: allowed })).toEqual({
      path: allowed,
      separator: '/',
      entries: [{ name: 'street', path: recording, folder: true }],
    });
  });

  it('says so when its port is taken', async () => {
    const { status, stderr } = await runCli(['serve', '--port', new URL(server.url).port], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/port is taken/)]);
  });
});
