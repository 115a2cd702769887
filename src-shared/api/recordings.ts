import type { Agent } from '../model/recording';

export interface AgentPreview extends Pick<Agent, 'id' | 'kind'> {
  scans: number;
  /** Times of its first and last scan. */
  start: number;
  end: number;
  /** In the world, thinned. */
  trajectory: [x: number, y: number][];
}

/** What was understood of a recording, before any run. */
export interface RecordingPreview {
  name: string;
  path: string;
  layout: string;
  /** Seconds. */
  duration: number;
  agents: AgentPreview[];
  warnings: string[];
}

export interface RecordingRoutes {
  'recording/preview'(request: { path: string }): RecordingPreview;
}
