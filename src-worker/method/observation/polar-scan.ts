import type { Agent, Cloud } from '../../../src-shared/model/recording';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { Workspace } from '../../numeric/workspace';
import { fitGround } from '../ground/ground';
import { heightsAbove, type Spline } from '../ground/spline';
import { levelCloud } from './levelling';
import type { PackedTransmissions } from './polar-grid';
import { castRays } from './ray-casting';
import { returnsOf, type Returns } from './returns';

/** All that later stages need of a scan. It is centred on the sensor, so aligning the poses does not outdate it. */
export interface PolarScan {
  returns: Returns;
  transmissions: PackedTransmissions;
  /** About the sensor, along the world's axes. */
  ground: Pick<Spline, 'spacing' | 'reach' | 'control'>;
  /** The sensor's height above the ground, in metres. */
  sensorHeight: number;
  /** Why the scan is empty, if it could not be read. */
  warning?: string;
}

const HEIGHTS = new Workspace(Float32Array);

export function toPolarScan(
  raw: Cloud,
  agent: Agent,
  index: number,
  settings: Pick<MethodSettings, 'range' | 'groundLoss'>,
): PolarScan {
  const cloud = levelCloud(raw, agent, index, settings.range);
  const ground = fitGround(cloud, settings);
  const heights = heightsAbove(ground, cloud, HEIGHTS.take(cloud.count));
  return {
    returns: returnsOf(cloud, heights),
    transmissions: castRays(cloud, heights, ground, settings.range),
    ground: { spacing: ground.spacing, reach: ground.reach, control: ground.control },
    sensorHeight: -ground.heightAt(0, 0),
  };
}
