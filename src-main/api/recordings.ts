import { z } from 'zod';
import { openRecording } from '../../src-formats/recordings';
import type { AgentPreview, RecordingRoutes } from '../../src-shared/api/recordings';
import type { Agent } from '../../src-shared/model/recording';
import type { Handlers } from './route';
import { pathSchema } from './schemas';

const TRAJECTORY_POINTS = 200;

function previewOf({ id, kind, scans }: Agent): AgentPreview {
  const stride = Math.ceil(scans.length / TRAJECTORY_POINTS);
  const thinned = scans.filter((_scan, index) => index % stride === 0 || index === scans.length - 1);
  const [start, end] = [scans[0].time, scans[scans.length - 1].time];
  return { id, kind, scans: scans.length, start, end, trajectory: thinned.map(({ pose }) => [pose.x, pose.y]) };
}

export const recordingRoutes: Handlers<RecordingRoutes> = {
  'recording/preview': {
    request: z.object({ path: pathSchema }),
    async answer({ path }, session) {
      const recording = await openRecording(session.paths.requireRecording(path));
      const agents = recording.agents.map(previewOf);
      const duration = Math.max(...agents.map(({ end }) => end)) - Math.min(...agents.map(({ start }) => start));
      return { ...recording, agents, duration };
    },
  },
};
