import { openRecording } from '../../src-formats/recordings';
import { InputError, isInputError } from '../../src-shared/errors';
import { IDENTITY } from '../../src-shared/geometry/pose';
import type { Recording } from '../../src-shared/model/recording';
import { fingerprintOf } from '../project/fingerprint';
import type { Project } from '../project/project';
import { followed, movesTo } from '../project/whereabouts';

/** What is at `path`, if it is laid out as the project's recording is, and has its agents. */
async function namesakeAt(path: string, { recording }: Project): Promise<Recording | undefined> {
  try {
    const found = await openRecording(path);
    const hasAgents = recording.agents.every(({ id }) => found.agents.some((agent) => agent.id === id));
    return found.layout === recording.layout && hasAgents ? found : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** A project from before scans had marks can only be checked as a whole. */
async function fits(recording: Recording, { scanMarks, fingerprint }: Project): Promise<boolean> {
  if (scanMarks.length > 0 || !fingerprint) return true;
  // The fingerprint was taken before a run estimated any pose.
  const agents = recording.agents.map((agent) =>
    agent.odometry ? { ...agent, scans: agent.scans.map((scan) => ({ ...scan, pose: IDENTITY })) } : agent,
  );
  return (await fingerprintOf({ ...recording, agents })) === fingerprint;
}

/** Takes the user's word that the recording is at `path`: all of it under any name, or the scans of some agents. */
export async function locateRecording(project: Project, path: string): Promise<void> {
  const { recording, scanMarks } = project;
  const namesake = await namesakeAt(path, project);
  if (namesake) return project.relocate(namesake);
  const mended = followed(recording, movesTo(path, recording), scanMarks);
  if (mended.agents.every((agent, i) => agent === recording.agents[i]) || !(await fits(mended, project)))
    throw new InputError(`${path}: is not the recording of ${project.name}: it does not hold the missing scans.`);
  project.relocate(mended);
}

/**
 * Notes where a recording is that has moved along with its project, or whose own files now say where its scans are.
 * If it is not found, the window asks.
 */
export async function followRecording(project: Project): Promise<void> {
  try {
    if (project.recordingFound) return project.rememberPlace();
    for (const path of new Set([project.recording.path, project.recordingIfMoved])) {
      const namesake = await namesakeAt(path, project);
      if (namesake) return project.relocate(namesake);
    }
  } catch {
    // The labels open all the same.
  }
}
