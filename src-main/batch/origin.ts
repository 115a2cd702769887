import { realpath } from 'node:fs/promises';
import { openRecording } from '../../src-formats/recordings';
import { isInputError } from '../../src-shared/errors';
import type { Recording } from '../../src-shared/model/recording';
import { fingerprintOf } from '../project/fingerprint';
import type { Project } from '../project/project';

/** What tells one recording from another. */
export interface Identity {
  fingerprint?: string;
  /** The path of its first scan. */
  scan: string;
}

/** What a project was made from. */
export interface Origin extends Identity {
  /** Where the recording was, and where it is if it has moved along with the project. */
  paths: string[];
}

const firstScanOf = ({ agents }: Recording): string => agents[0].scans[0].source.path;

export function originOf({ recording, recordingIfMoved, fingerprint }: Project): Origin {
  return { paths: [recording.path, recordingIfMoved], fingerprint, scan: firstScanOf(recording) };
}

/** Undefined if the recording cannot be opened. */
export async function identityAt(path: string): Promise<Identity | undefined> {
  try {
    const recording = await openRecording(path);
    return { fingerprint: await fingerprintOf(recording), scan: firstScanOf(recording) };
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** Whether it is the origin's recording, moved or reached through a link. A copy beside the original is not. */
export async function isSameRecording(origin: Origin, identity?: Identity): Promise<boolean> {
  if (!identity || identity.fingerprint !== origin.fingerprint) return false;
  const [was, is] = await Promise.all([origin, identity].map(({ scan }) => realpath(scan).catch(() => undefined)));
  return was === undefined || was === is;
}
