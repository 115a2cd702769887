/** Whether a LiDAR's scans fit its poses, and if not, what would make them. */
import { distance, wrapAngle } from '../../src-shared/geometry/planar';
import {
  compose,
  eulerAngles,
  headingOf,
  IDENTITY,
  invert,
  poseFromEuler,
  rotationMatrix,
  transformPoint,
  type Pose,
} from '../../src-shared/geometry/pose';
import { METRES } from '../../src-shared/model/manifest';
import type { Scan } from '../../src-shared/model/recording';
import { agreementOf, isClearlyBetter, pairsOf, type Pair } from '../evidence/agreement';
import { groundOf, tiltOf, type Plane } from '../evidence/ground-plane';
import { samplesOf, spread, type Sample } from '../evidence/samples';
import { refuse, type Findings } from '../findings';
import { unitPose } from '../poses/matrix';
import { DEGREE } from '../poses/geodetic';
import { scaled } from '../poses/trajectory';

export interface Mounted {
  name: string;
  scans: Scan[];
  /** In the frame that the supplied poses follow. */
  mounting: Pose;
  /** An agent's further LiDAR may well face a wall, or the sky. */
  isFirst: boolean;
}

/** No road is this steep. */
const STEEPEST = 20 * DEGREE;

const turn = (roll: number, yaw: number): Pose => poseFromEuler([0, 0, 0], roll, 0, yaw);
const rotationOf = (pose: Pose): Pose => ({ ...pose, x: 0, y: 0, z: 0 });

/** The line of recording.json that turns the sensor by `correction`, in its own frame. */
function mountingLine({ mounting }: Mounted, correction: Pose): string {
  const { x, y, z } = mounting;
  const [roll, pitch, yaw] = eulerAngles(compose(mounting, correction));
  const values = Object.entries({ x, y, z, roll, pitch, yaw }).map(([key, value]) => [key, Number(value.toFixed(3))]);
  const entries = values.filter(([, value]) => value).map(([key, value]) => `"${key}": ${value}`);
  const degrees = [roll, pitch, yaw].map((angle) => `${Math.round(angle / DEGREE) + 0}°`);
  return `"mounting": { ${entries.join(', ')} } in recording.json (roll, pitch and yaw of ${degrees.join(', ')})`;
}

/** The least turn of the sensor that levels the plane. Upside down there is none, and it is rolled over first. */
function levelling({ pose }: Sample, { normal }: Plane): Pose {
  const rolled = turn(normal[2] < -0.7 ? Math.PI : 0, 0);
  const [from, to] = [
    transformPoint(compose(rolled, invert(rotationOf(pose))), normal),
    transformPoint(invert(rotationOf(pose)), [0, 0, 1]),
  ];
  const axis = [0, 1, 2].map((i) => from[(i + 1) % 3] * to[(i + 2) % 3] - from[(i + 2) % 3] * to[(i + 1) % 3]);
  const cosine = from[0] * to[0] + from[1] * to[1] + from[2] * to[2];
  return compose(unitPose([0, 0, 0], [...axis, 1 + cosine]) ?? IDENTITY, rolled);
}

/** The ground does not show the heading, so of the quarter turns, the one with which the scans agree best. */
function withHeading(correction: Pose, pairs: Pair[]): Pose {
  const fits = [0, 1, 2, 3].map((quarters) => {
    const turned = compose(turn(0, (quarters * Math.PI) / 2), correction);
    return { turned, agreement: agreementOf(pairs, (pose) => compose(pose, turned)) };
  });
  return fits.reduce((a, b) => (b.agreement > 1.1 * a.agreement ? b : a)).turned;
}

async function tiltFault(lidar: Mounted, sample: Sample, ground: Plane): Promise<string> {
  const degrees = Math.round(tiltOf(ground) / DEGREE);
  const line = mountingLine(lidar, withHeading(levelling(sample, ground), await pairsOf(lidar.scans)));
  const fault =
    degrees > 150 ? 'are upside down: the ground is above the sensor' : `show the ground tilted by ${degrees}°`;
  const posesTilt = Math.acos(rotationMatrix(sample.pose)[8]) / DEGREE;
  const doubt = `Its poses have the sensor tilted by ${Math.round(posesTilt)}°: check the order of their quaternions (x y z w) and that z points up. Or else`;
  return `${lidar.name}'s scans ${fault}. ${posesTilt > 50 ? doubt : 'If the sensor is mounted so,'} give it ${line}`;
}

/** Other readings of the poses, each with what it would mean. */
function readingsOf(lidar: Mounted, pairs: Pair[]): { read: (pose: Pose) => Pose; meaning: string }[] {
  const [from, to] = pairs
    .map((pair) => pair.map(({ pose }) => pose))
    .sort((a, b) => distance(b[0], b[1]) - distance(a[0], a[1]))[0];
  const slip = wrapAngle(Math.atan2(to.y - from.y, to.x - from.x) - headingOf(from));
  const turned = [0, slip].flatMap((start) =>
    [0, 1, 2, 3].map((quarters) => turn(0, start + (quarters * Math.PI) / 2)),
  );
  return [
    ...turned.map((correction) => ({
      read: (pose: Pose) => compose(pose, correction),
      meaning: `the sensor is turned against its poses: give it ${mountingLine(lidar, correction)}`,
    })),
    {
      read: (pose) => scaled(pose, METRES.ft),
      meaning: 'the positions are in feet: give "poseUnit": "ft" in recording.json',
    },
    { read: invert, meaning: 'the poses lead from the world to the sensor: invert them' },
    { read: (pose) => compose(pose, turn(Math.PI, 0)), meaning: "the scans' y is mirrored: axes must be right-handed" },
  ];
}

async function fitFaults(lidar: Mounted): Promise<string[]> {
  const pairs = await pairsOf(lidar.scans);
  const given = agreementOf(pairs);
  if (Number.isNaN(given) || !isClearlyBetter(1, given)) return [];
  // One pair is enough to pick the rival.
  const best = readingsOf(lidar, pairs)
    .map(({ read, meaning }) => ({ read, meaning, agreement: agreementOf([pairs[pairs.length >> 1]], read) || 0 }))
    .reduce((a, b) => (b.agreement > 1.1 * a.agreement ? b : a));
  return isClearlyBetter(agreementOf(pairs, best.read), given)
    ? [`${lidar.name}'s scans do not fit its poses. They would if ${best.meaning}`]
    : [];
}

export async function mountingFaults(lidar: Mounted): Promise<Findings> {
  const findings: Findings = { warnings: [], refusals: [] };
  const samples = await samplesOf(spread(lidar.scans, 3));
  const grounds = samples.map((sample) => ({ sample, ...groundOf(sample) })).filter(({ isBare }) => !isBare);
  const tilted = grounds.flatMap(({ sample, tilted: plane }) => (plane ? [{ sample, plane }] : []));
  if (!grounds.length || grounds.some((ground) => ground.level && !ground.tilted))
    findings.warnings.push(...(await fitFaults(lidar)));
  else if (2 * tilted.length > grounds.length) {
    const { sample, plane } = tilted.sort((a, b) => tiltOf(a.plane) - tiltOf(b.plane))[tilted.length >> 1];
    const fault = await tiltFault(lidar, sample, plane);
    const mayBeWall = grounds.some(({ level }) => level) || (!lidar.isFirst && plane.normal[2] > -0.7);
    if (tiltOf(plane) > STEEPEST && !mayBeWall) refuse(findings, fault);
    else findings.warnings.push(fault);
  } else if (lidar.isFirst)
    findings.warnings.push(
      `${lidar.name}'s scans show no ground. Are their first three columns x, y and z, in metres?`,
    );
  return findings;
}
