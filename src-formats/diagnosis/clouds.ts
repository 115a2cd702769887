import { distance, type Point2 } from '../../src-shared/geometry/planar';
import type { Pose } from '../../src-shared/geometry/pose';
import type { Cloud, Scan } from '../../src-shared/model/recording';
import { median } from '../../src-shared/statistics';
import { spread, tryCloud } from '../evidence/samples';
import { frameOfClouds } from '../evidence/world-frame';
import { refuse, type Findings } from '../findings';
import { apart } from '../poses/trajectory';

const SENSOR: Point2 = { x: 0, y: 0 };
/** Metres. Most of a LiDAR's returns are within the first of the sensor, and none has half of them beyond the second. */
const NEAR = 15;
const FAR = 300;
/** Metres. Beyond this, float32 is coarser than 6 cm. */
const FLOAT32_REACH = 2 ** 20;

type Middle = Point2 & { range: number };

/** Where the points lie, and how far from the cloud's origin. Undefined if there are none. */
function middleOf({ count, xyz }: Cloud): Middle | undefined {
  const [xs, ys]: number[][] = [[], []];
  for (let i = 0; i < count; i += 1 + Math.floor(count / 4001)) {
    if (xyz[3 * i] === 0 && xyz[3 * i + 1] === 0) continue;
    xs.push(xyz[3 * i]);
    ys.push(xyz[3 * i + 1]);
  }
  return xs.length
    ? { x: median(xs), y: median(ys), range: median(xs.map((x, i) => Math.hypot(x, ys[i]))) }
    : undefined;
}

function frameFault(name: string, samples: { pose: Pose; middle: Middle }[]): string | undefined {
  const [first] = samples;
  const still = samples.every(({ pose }) => apart(pose, first.pose) < 0.5);
  const travels = still && samples.some(({ middle }) => distance(middle, first.middle) > NEAR);
  const far = samples.every(({ middle }) => middle.range > FAR);
  const isElsewhere = far && distance(first.middle, SENSOR) > 0.99 * first.middle.range;
  if (isElsewhere || (travels && !far))
    return (
      `${name}'s clouds seem to be in world coordinates already: their points do not lie about the sensor. ` +
      `In recording.json, give it the sensor's "poses" and "frame": "world"`
    );
  if (!far) return undefined;
  const unit = first.middle.range > 10 * FAR ? 'mm' : 'cm';
  return (
    `${name}'s points lie ${Math.round(first.middle.range)} m from the sensor. Are they in millimetres or centimetres? ` +
    `In recording.json, "scanUnit": "${unit}" would say so`
  );
}

/** Clouds in UTM that were saved as float32 lie on a grid of half a metre. */
async function isRounded({ source: { transform, ...source }, pose }: Scan): Promise<boolean> {
  if (!transform || Math.max(Math.abs(pose.x), Math.abs(pose.y)) < FLOAT32_REACH) return false;
  const [x, y] = [-Math.round(pose.x), -Math.round(pose.y)];
  const cloud = await tryCloud({ source: { ...source, transform: { x, y, z: 0, qx: 0, qy: 0, qz: 0, qw: 1 } } });
  const onGrid = (xyz: Float32Array, axis: number): boolean =>
    xyz.every((v, i) => i % 3 !== axis || Number.isInteger(8 * v));
  return typeof cloud !== 'string' && (onGrid(cloud.xyz, 0) || onGrid(cloud.xyz, 1));
}

/** From a few of a LiDAR's scans. */
export async function cloudFaults(name: string, scans: Scan[]): Promise<Findings> {
  const findings: Findings = { warnings: [], refusals: [] };
  const samples = [];
  for (const scan of spread(scans, 3)) {
    const cloud = await tryCloud(scan);
    const middle = typeof cloud === 'string' ? undefined : middleOf(cloud);
    if (middle) samples.push({ pose: scan.pose, middle });
    else findings.warnings.push(typeof cloud === 'string' ? cloud : `${scan.source.path}: has no points`);
  }
  const fault = samples.length ? frameFault(name, samples) : undefined;
  if (fault) refuse(findings, fault);
  else if (await isRounded(scans[0]))
    refuse(
      findings,
      `${name}'s clouds are in world coordinates too large for float32, which has rounded them by decimetres. Save them in the sensor's frame, or as float64`,
    );
  else if ((await frameOfClouds(scans)) === 'world')
    findings.warnings.push(
      `${name}'s clouds seem to be in world coordinates already, but are read as in the sensor's frame`,
    );
  return findings;
}
