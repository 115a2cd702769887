import type { SensorSummary } from '../../../src-shared/model/detector';
import { expectedReturns, type SensorModel } from '../sensor-model';

/** A car from the side, at these ranges in metres. */
const CAR = { width: 4.3, bottom: 0.25, top: 1.5 };
const RANGES = [8, 16, 32];
/** The ratios of returns and of heights from which two LiDARs show things otherwise. */
const OTHER_RETURNS = 1.6;
const OTHER_HEIGHT = 1.6;

export function summaryOf(sensor: SensorModel): SensorSummary {
  return {
    beams: sensor.beams.length,
    rate: Number(sensor.rate.toFixed(1)),
    height: Number(sensor.height.toFixed(2)),
    returns: RANGES.map((range) => Math.round(expectedReturns(sensor, { ...CAR, range }))),
  };
}

const ratioOf = (a: number, b: number): number => Math.max(a, b) / Math.min(a, b);

/** The count of beams is not compared, since it is measured from returns and varies with the scene. */
export function isAlike(a: SensorSummary, b: SensorSummary): boolean {
  const returns = a.returns.map((count, k) => ratioOf(count + 1, b.returns[k] + 1));
  const meanRatio = returns.reduce((product, ratio) => product * ratio) ** (1 / returns.length);
  return meanRatio < OTHER_RETURNS && ratioOf(Math.max(0.5, a.height), Math.max(0.5, b.height)) < OTHER_HEIGHT;
}

export function sensorInWords({ beams, height, returns }: SensorSummary): string {
  return `${height.toFixed(1)} m high with ${beams > 0 ? `${beams} beams and ` : ''}${returns[1]} returns on a car at ${RANGES[1]} m`;
}
