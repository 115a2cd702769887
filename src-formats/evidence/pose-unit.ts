import { compose, IDENTITY, invert } from '../../src-shared/geometry/pose';
import { METRES } from '../../src-shared/model/manifest';
import type { Agent } from '../../src-shared/model/recording';
import { quantile } from '../../src-shared/statistics';
import { apart, scaled } from '../poses/trajectory';
import { agreementOf, isClearlyBetter, pairsOf } from './agreement';

/** Metres per second. Faster poses may as well be a slow vehicle's in centimetres. */
const FAST = 45;

/** Metres per second that the agent reaches in a fifth of its steps, so that neither a jump nor a wait counts. */
export function cruisingSpeed({ scans }: Pick<Agent, 'scans'>): number {
  const speeds = scans.slice(1).map(({ time, pose }, i) => apart(pose, scans[i].pose) / Math.abs(time - scans[i].time));
  return speeds.length < 3 ? 0 : quantile(speeds.filter(Number.isFinite), 0.8);
}

/** The unit, if not the metre, in which the supplied positions are of a vehicle and fit the scans. */
export async function poseUnitOf({ scans, mounting = IDENTITY }: Agent): Promise<'mm' | 'cm' | undefined> {
  if (!(cruisingSpeed({ scans }) > FAST)) return undefined;
  const fits: number[] = [];
  for (const factor of [1, METRES.cm, METRES.mm]) {
    const read = scans.map((scan) => ({
      ...scan,
      pose: compose(scaled(compose(scan.pose, invert(mounting)), factor), mounting),
    }));
    fits.push(agreementOf(await pairsOf(read)));
  }
  const [m, cm, mm] = fits;
  if (isClearlyBetter(cm, m) && isClearlyBetter(cm, mm)) return 'cm';
  return isClearlyBetter(mm, m) && isClearlyBetter(mm, cm) ? 'mm' : undefined;
}
