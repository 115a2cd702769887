import { linkSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { openRecording } from '../../src-formats/recordings';
import { scratchFolder } from '../labelling';

/** Seconds between one round's last scan and the next one's first. */
const TURN = 0.1;

/** A recording played forward and backward, `rounds` times in all. Every object's track grows as much longer. */
export async function toAndFro(path: string, rounds: number): Promise<string> {
  const folder = scratchFolder();
  const { agents } = await openRecording(path);
  const times = agents.flatMap(({ scans }) => scans.map(({ time }) => time));
  const [start, end] = [Math.min(...times), Math.max(...times)];
  // Windows lets only administrators make symbolic links.
  const link = process.platform === 'win32' ? linkSync : symlinkSync;
  for (const { id, scans } of agents) {
    mkdirSync(join(folder, id));
    const played = [...Array(rounds).keys()].flatMap((round) =>
      (round % 2 ? scans.toReversed() : scans).map((scan) => ({
        ...scan,
        time: round * (end - start + TURN) + (round % 2 ? end - scan.time : scan.time - start),
      })),
    );
    played.forEach(({ source }, k) => link(source.path, join(folder, id, k + extname(source.path))));
    const lines = played.map(({ time, pose: { x, y, z, qx, qy, qz, qw } }) =>
      [time, x, y, z, qx, qy, qz, qw].join(' '),
    );
    writeFileSync(join(folder, `${id}.txt`), lines.join('\n'));
  }
  const listed = agents.map(({ id, kind, body }) => ({ id, kind, body, scans: id, poses: `${id}.txt` }));
  writeFileSync(join(folder, 'recording.json'), JSON.stringify({ version: 1, name: 'to and fro', agents: listed }));
  return folder;
}
