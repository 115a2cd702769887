import { median } from '../../src-shared/statistics';
import { counted } from '../../src-shared/wording';
import { refuse, type Findings } from '../findings';
import { epochUnit, usualStep } from '../time';

/** Among epoch times, one from a clock that was not yet set. */
export function isUnset(times: readonly number[]): (time: number) => boolean {
  const epochs = times.filter(epochUnit);
  const typical = epochs.length > 1 ? median(epochs) : NaN;
  // A clock that counts from power-on enters the epoch's range too, but by its usual steps.
  const leaps = times.some((time, i) => Math.abs(time - times[i - 1]) > typical / 2);
  return (time) => leaps && time < typical / 2;
}

const stepsOf = (times: readonly number[]): number[] => times.slice(1).map((time, i) => time - times[i]);

/** Undefined where the times around a stray one leave room for more or fewer scans than there are. */
function filledIn(times: number[], stray: boolean[], period: number): number[] | undefined {
  const filled = times.map((time, i) => {
    if (!stray[i]) return time;
    const [before, after] = [stray.lastIndexOf(false, i), stray.indexOf(false, i)];
    if (before < 0) return times[after] - (after - i) * period;
    if (after < 0) return times[before] + (i - before) * period;
    const span = times[after] - times[before];
    const fits = Math.round(span / period) === after - before;
    return fits ? times[before] + (span * (i - before)) / (after - before) : NaN;
  });
  return filled.every(Number.isFinite) ? filled : undefined;
}

/**
 * Scans' times in seconds, in the order that the scans are stored in. One that is out of line is mended where its
 * neighbours leave no doubt. A clock that was set back is refused, with the `remedy`.
 */
export function soundTimes(given: number[], place: string, findings: Findings, remedy: string): number[] {
  const period = median(stepsOf(given).filter((step) => step > 0));
  const unset = isUnset(given);
  const stray = given.map((time, i) => {
    const [before, after] = [given[i - 1], given[i + 1]];
    return unset(time) || ((time < before || time > after) && Math.round((after - before) / period) === 2);
  });
  let times = given;
  if (stray.includes(true)) {
    const first = stray.indexOf(true);
    const fault = `${place}: the time of scan ${first + 1} is ${given[first]}, out of line with the others`;
    const filled = filledIn(given, stray, period);
    const count = counted(stray.filter(Boolean).length, 'such time');
    if (filled) findings.warnings.push(`${fault}; put ${count} right, by the scans' rate`);
    else refuse(findings, `${fault}. ${remedy}`);
    if (!filled) return given;
    times = filled;
  }
  const back = stepsOf(times).findIndex((step) => step < 0);
  if (back < 0) return times;
  const fault = `${place}: time goes backwards at scan ${back + 2}, by ${(times[back] - times[back + 1]).toFixed(2)} s`;
  const usual = usualStep(times);
  const isShuffled = stepsOf([...times].sort((a, b) => a - b)).every(
    (step) => step > 0.6 * usual && step < 2.5 * usual,
  );
  if (isShuffled) findings.warnings.push(`${fault}. The scans are taken in the order of their times`);
  else refuse(findings, `${fault}. ${remedy}`);
  return times;
}
