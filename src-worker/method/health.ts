/** Signs by which a run shows that its input was not what it was taken for, whatever the cause. */
import { P } from '../../src-shared/grid/background';
import type { AgentOffset } from '../../src-shared/model/run';
import { median } from '../../src-shared/statistics';
import type { BackgroundMap } from './map/map';
import { mapAround } from './map/stage';
import type { PlacedScan } from './observation/scans';
import { placedScanOf } from './observation/stage';
import { defineStage } from './stage';
import { spansOf } from './units';

export const HEALTH_PARAMETERS = {
  /** Scans of each agent that are looked at. */
  samples: 7,
  /** Real drives have 0.35 to 0.7. */
  leastGround: 0.1,
  /** Metres. Clouds in a vehicle's frame have their origin about at the ground. */
  lowestSensor: -0.5,
  /** Real drives have 0.7 or more, less the longer they last; poses that stand still or face backwards give under 0.4. */
  leastSharpness: 0.5,
  /** Fewer returns from fixed things say nothing of the map. */
  fewestFixed: 200,
  /** Metres, on average. The first agent's is drift; another's is an offset, which is not sought much further. */
  mostShift: { first: 1.5, other: 2.5 },
};

export interface Health {
  /** The share of the points that lie on the ground. */
  ground: number;
  /** Above the ground, in metres. */
  sensorHeight: number;
  /** Of the returns from things that cannot move, the share in cells that were never seen empty. NaN without any. */
  sharpness: number;
}

export function healthOf(scan: PlacedScan, map: Pick<BackgroundMap, 'stateAt'>, cellSize: number): Health {
  const { bandCount, obstacleCount, movable, weight } = scan.polar.returns;
  let [fixed, passable, points, groundPoints] = [0, 0, 0, 0];
  for (let i = 0; i < weight.length; i++) {
    points += weight[i];
    if (i >= obstacleCount) groundPoints += weight[i];
    if (i >= bandCount || movable[i]) continue;
    fixed++;
    if (map.stateAt(Math.floor(scan.xOf(i) / cellSize), Math.floor(scan.yOf(i) / cellSize)) === P) passable++;
  }
  const sharpness = fixed < HEALTH_PARAMETERS.fewestFixed ? NaN : 1 - passable / fixed;
  return { ground: groundPoints / points, sensorHeight: scan.polar.sensorHeight, sharpness };
}

/** The medians over a few of an agent's scans. */
export const HEALTH = defineStage({
  name: 'health',
  async compute(run, { agent }: { agent: number }): Promise<Health> {
    const { length } = run.agents[agent].scans;
    const signs: Health[] = [];
    for (const { first, last } of spansOf(length, Math.ceil(length / HEALTH_PARAMETERS.samples))) {
      const scan = await placedScanOf(run, agent, (first + last) >> 1);
      if (!scan.polar.warning) signs.push(healthOf(scan, await mapAround(run, [scan.sensor]), run.settings.cellSize));
    }
    const usual = (key: keyof Health): number => median(signs.map((sign) => sign[key]).filter(Number.isFinite));
    return { ground: usual('ground'), sensorHeight: usual('sensorHeight'), sharpness: usual('sharpness') };
  },
});

const percent = (share: number): string => `${Math.round(100 * share)} %`;

export function healthAlarms(id: string, { ground, sensorHeight, sharpness }: Health): string[] {
  const { leastGround, lowestSensor, leastSharpness } = HEALTH_PARAMETERS;
  const advice = 'Check its mounting, and that its scans are x, y and z in metres.';
  if (sensorHeight < lowestSensor)
    return [
      `The ground of ${id} was found ${(-sensorHeight).toFixed(1)} m above the sensor, as if that were upside down. ${advice}`,
    ];
  if (ground < leastGround)
    return [`Little ground was found: only ${percent(ground)} of the points of ${id} lie on it. ${advice}`];
  if (!(sharpness < leastSharpness)) return [];
  return [
    `The static map is blurred: ${percent(1 - sharpness)} of the walls, poles and trees that ${id} sees stand where other scans saw free space, ` +
      'so they may be labelled as moving. Check its poses, mounting and times.',
  ];
}

export function offsetAlarms(offsets: AgentOffset[]): string[] {
  const { first, other } = HEALTH_PARAMETERS.mostShift;
  return offsets
    .filter(({ meanShift }, i) => meanShift > (i === 0 ? first : other))
    .map(
      ({ agent, meanShift }) =>
        `The poses of ${agent} had to be moved by ${meanShift.toFixed(1)} m on average to fit the scans, and may still be off. Check its poses, mounting and times.`,
    );
}
