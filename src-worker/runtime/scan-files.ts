import { access, constants, stat } from 'node:fs/promises';
import { readCloud } from '../../src-formats/clouds';
import { isInputError } from '../../src-shared/errors';
import type { Agent, Scan } from '../../src-shared/model/recording';
import type { Run } from '../method/stage';
import { keyOf, recordingKeyOf } from './keys';
import type { Loan } from './loan';

const ABSENT = 'missing';

const filesOf = ({ source }: Scan): string[] => (source.classes ? [source.path, source.classes] : [source.path]);

function stampOf(path: string): Promise<string> {
  return Promise.all([stat(path), access(path, constants.R_OK)]).then(
    ([{ size, mtimeMs }]) => `${size} ${mtimeMs}`,
    () => ABSENT,
  );
}

/** A key that changes with the agents or any of their files; and per agent, the scans with a missing or forbidden file. */
export async function stampRecording(agents: Agent[]): Promise<{ key: string; absent: number[][] }> {
  const paths = [...new Set(agents.flatMap(({ scans }) => scans.flatMap(filesOf)))];
  const stamps = new Map(await Promise.all(paths.map(async (path) => [path, await stampOf(path)] as const)));
  const absent = agents.map(({ scans }) =>
    [...scans.keys()].filter((i) => filesOf(scans[i]).some((path) => stamps.get(path) === ABSENT)),
  );
  const own = agents.map((agent) =>
    keyOf(
      agent,
      agent.scans.flatMap(filesOf).map((path) => stamps.get(path)),
    ),
  );
  // Odometry gives a further LiDAR its poses from the scans of the first.
  const keys = agents.map(({ carrier }, i) => (carrier ? keyOf(own[i], own[carrier.agent]) : own[i]));
  return { key: recordingKeyOf(keys), absent };
}

/** Whether the system refused the read, rather than a parser the content. */
function isOfStorage(error: unknown): boolean {
  return error instanceof Error && ('syscall' in error || isOfStorage(error.cause));
}

/**
 * A scan may be skipped if its content is bad, or if it `wasAbsent` when the run began. A file that has gone since may
 * come back unchanged, as when a drive is plugged in again, and the cache would then go on doing without it.
 */
export async function readScan({ source }: Scan, wasAbsent: boolean, loan?: Loan): ReturnType<Run['cloudOf']> {
  try {
    return { cloud: await readCloud(source, loan && ((bytes) => loan.take(bytes).buffer)) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    if (isOfStorage(error) && !wasAbsent)
      throw new Error(`${error.message}. It was there when the run began: check its storage, and try again.`, {
        cause: error,
      });
    return { problem: error.message };
  }
}
