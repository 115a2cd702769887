import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { Agent, Recording } from '../../src-shared/model/recording';

/** Bytes of an agent's first file. They tell apart recordings of a fixed sensor whose scans are all of one size. */
const SAMPLE = 2 ** 16;
/** Of times and poses, whose last bits may differ between runtimes. */
const DECIMALS = 4;

async function traitsOf({ id, body, scans }: Pick<Agent, 'id' | 'body' | 'scans'>): Promise<unknown> {
  const paths = [...new Set(scans.map(({ source }) => source.path))];
  const files = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  const sample = files[0]?.isFile() && (await buffer(createReadStream(paths[0], { end: SAMPLE })).catch(() => false));
  return [
    id,
    body,
    scans.map(({ time, pose }) => [time, ...Object.values(pose)].map((value) => Math.round(value * 10 ** DECIMALS))),
    // A message's place in a bag, as two topics may be alike in all else. Text is left out: it may be a path.
    scans.map(({ source }) => Object.values(source.detail ?? {}).filter((value) => typeof value === 'number')),
    files.map((file) => file?.size),
    sample instanceof Buffer && sample.toString('base64'),
  ];
}

/** Stays when a recording is moved or copied; changes with its agents, times, poses and the sizes of its scans. */
export async function fingerprintOf({ agents }: Recording): Promise<string> {
  return createHash('sha256')
    .update(
      JSON.stringify(await Promise.all(agents.flatMap((agent) => [agent, ...(agent.otherLidars ?? [])]).map(traitsOf))),
    )
    .digest('hex');
}
