import { isInputError } from '../src-shared/errors';
import { lidarsOf } from '../src-shared/model/lidars';
import type { Agent, Lidar } from '../src-shared/model/recording';
import { examineCloud } from './clouds';
import { extensionOf } from './files';

/** How a LiDAR's scans are read, as far as their files leave that open. */
export interface LidarSummary {
  id: string;
  scans: number;
  /** In words, such as ".bin, 4 float32 columns". */
  clouds: string;
  timesFrom: string;
  /** The field that holds each point's time. */
  pointTime: string | null;
  /** Whether the sensor's motion during a sweep is taken out by those times. */
  sweepsCorrected: boolean;
}

async function describe({ id, scans, timesFrom = 'the data set' }: Lidar): Promise<LidarSummary> {
  const { source } = scans[scans.length >> 1];
  // The diagnosis reports a cloud that cannot be read.
  const read = await examineCloud(source).catch((error) => (isInputError(error) ? undefined : Promise.reject(error)));
  const traits = [
    extensionOf(source.path),
    read?.columns && `${read.columns} columns`,
    source.transform && 'moved to the sensor',
  ];
  return {
    id,
    scans: scans.length,
    clouds: traits.filter(Boolean).join(', '),
    timesFrom,
    pointTime: read?.timeField ?? null,
    sweepsCorrected: read?.cloud.timeOffsets !== undefined,
  };
}

export const describeLidars = (agent: Agent): Promise<LidarSummary[]> => Promise.all(lidarsOf(agent).map(describe));
