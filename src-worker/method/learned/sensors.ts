import type { SensorSummary } from '../../../src-shared/model/detector';
import { expectedReturns, type SensorModel } from '../sensor-model';

/** A car from the side, at these ranges in metres. */
const CAR = { width: 4.3, bottom: 0.25, top: 1.5 };
const RANGES = [8, 16, 32];
/** The ratio from which two LiDARs show things otherwise. One LiDAR's returns vary by a tenth from scene to scene. */
const OTHER = 1.35;

export function summaryOf(sensor: SensorModel): SensorSummary {
  return {
    beams: sensor.beams.length,
    rate: Number(sensor.rate.toFixed(1)),
    height: Number(sensor.height.toFixed(2)),
    returns: RANGES.map((range) => Math.round(expectedReturns(sensor, { ...CAR, range }))),
  };
}

/** The count of beams is not compared, since it is measured from returns and varies with the scene. */
export function isAlike(a: SensorSummary, b: SensorSummary): boolean {
  // A few returns or centimetres more are no other sensor.
  const [first, second] = [a, b].map(({ rate, height, returns }) => [
    rate,
    Math.max(0.5, height),
    ...returns.map((count) => count + 10),
  ]);
  return first.every((value, k) => Math.max(value, second[k]) < OTHER * Math.min(value, second[k]));
}

export function sensorInWords({ beams, rate, height, returns }: SensorSummary): string {
  const counts = [...(beams > 0 ? [`${beams} beams`] : []), `${returns[0]} returns on a car at ${RANGES[0]} m`];
  return `${height.toFixed(1)} m high, at ${rate} Hz, with ${counts.join(' and ')}`;
}
