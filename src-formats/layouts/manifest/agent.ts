import { InputError } from '../../../src-shared/errors';
import { toLocal, wrapAngle } from '../../../src-shared/geometry/planar';
import { compose, headingOf, IDENTITY, invert, poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import type { AgentEntry, LidarEntry } from '../../../src-shared/model/manifest';
import type { Agent, Body, Lidar, Scan } from '../../../src-shared/model/recording';
import { nearestInTime } from '../../../src-shared/timeline';
import { poseUnitOf } from '../../evidence/pose-unit';
import { frameOfClouds, fromWorld } from '../../evidence/world-frame';
import { kindByMotion, noteOdometry, trajectoryOf, turnBetween } from '../../poses/trajectory';
import { openCameras } from './cameras';
import type { ManifestContext, RecordingContext } from './context';
import { openLidar, type OpenedLidar } from './lidar';
import { inMetres, poseOf, suppliedPoses, type SuppliedPoses } from './supplied-poses';

/** The agent's own time offset moves its poses too, and is applied last. */
function lidarEntries(agent: AgentEntry, file: string): LidarEntry[] {
  const { id, scans, lidars } = agent;
  const shared = { ...agent, timeOffset: undefined };
  if (!lidars) {
    if (scans === undefined) throw new InputError(`${file}: agent ${id} has neither "scans" nor "lidars"`);
    return [{ ...shared, scans }];
  }
  const both = (['scans', 'mounting'] as const).find((key) => agent[key] !== undefined);
  if (both) throw new InputError(`${file}: agent ${id} has both "lidars" and "${both}"; give each LiDAR its own`);
  const twin = lidars.find((lidar, i) => lidars.findIndex((other) => other.id === lidar.id) < i);
  if (twin) throw new InputError(`${file}: two LiDARs of agent ${id} are named ${twin.id}`);
  return lidars.map((lidar) => ({ ...shared, ...lidar }));
}

/** Radians. Odometry copes with a sensor that is tilted less. */
const LEVEL = 0.1;

/** Odometry takes the clouds for level, so those of a tilted sensor are turned as they are read. */
function levelled(scans: Scan[], mounting: Pose): { scans: Scan[]; mounting: Pose } {
  const upright = poseFromEuler([mounting.x, mounting.y, mounting.z], 0, 0, headingOf(mounting));
  if (turnBetween(upright, mounting) < LEVEL) return { scans, mounting };
  const transform = compose(invert(upright), mounting);
  return { mounting: upright, scans: scans.map((scan) => ({ ...scan, source: { ...scan.source, transform } })) };
}

const mountedOn = (scans: Scan[], mounting: Pose | undefined): Scan[] =>
  mounting ? scans.map((scan) => ({ ...scan, pose: compose(scan.pose, mounting) })) : scans;

/** Clouds that are in the world are moved back to their sensor as they are read. */
async function inSensorFrame(
  scans: Scan[],
  entry: LidarEntry,
  lidar: OpenedLidar,
  warnings: string[],
): Promise<Scan[]> {
  if (entry.frame === 'sensor' || scans[0].source.transform) return scans;
  if (entry.frame === 'world') return scans.map(fromWorld);
  const inClouds = lidar.clock.poses?.inClouds;
  const verdict = await frameOfClouds(scans, inClouds);
  const remedy = 'In recording.json, "frame": "world" or "sensor" says which';
  if (inClouds)
    warnings.push(
      `${lidar.path}: the clouds' VIEWPOINT is taken for their poses, and their points to be in the ${verdict === 'world' ? 'world' : 'sensor'} frame. ${remedy}`,
    );
  else if (verdict === 'world')
    warnings.push(
      `${lidar.path}: the clouds are in world coordinates already, so they were moved back to the sensor. ${remedy}`,
    );
  else if (verdict === 'perhaps world')
    warnings.push(
      `${lidar.path}: the clouds may be in world coordinates, but are read as in the sensor's frame. ${remedy}`,
    );
  return verdict === 'world' ? scans.map(fromWorld) : scans;
}

function bodyAbout(body: Body, mounting: Pose): Body {
  const yaw = headingOf(mounting);
  return { ...body, ...toLocal({ ...mounting, yaw }, body), yaw: wrapAngle(body.yaw - yaw) };
}

/** For LiDARs that tf placed each by itself. */
function between(first: Scan[], other: Scan[]): Pose {
  const scan = other[other.length >> 1];
  return compose(invert(trajectoryOf(first)(scan.time) ?? first[nearestInTime(first, scan.time)].pose), scan.pose);
}

async function assemble(
  agent: AgentEntry,
  supplied: SuppliedPoses | undefined,
  context: ManifestContext,
): Promise<Agent> {
  const { id, body, timeOffset = 0 } = agent;
  const lidars: (Omit<Lidar, 'mounting'> & { mounting?: Pose })[] = [];
  let first: OpenedLidar | undefined;
  for (const entry of lidarEntries(agent, context.file)) {
    const opened = await openLidar({ entry, agent, supplied, first }, context);
    first ??= opened;
    let [scans, mounting] = [
      opened.scans,
      entry.mounting ? poseOf(entry.mounting, `${entry.id}'s mounting`, context) : opened.mounting,
    ];
    if (!first.odometry) scans = await inSensorFrame(mountedOn(scans, mounting), entry, opened, context.warnings);
    else if (opened === first) ({ scans, mounting } = mounting ? levelled(scans, mounting) : { scans, mounting });
    else scans = mountedOn(scans, compose(invert(lidars[0].mounting ?? IDENTITY), mounting ?? IDENTITY));
    scans = scans.map((scan) => ({ ...scan, time: scan.time + timeOffset }));
    lidars.push({ id: entry.id, mounting, scans, timesFrom: opened.clock.from });
  }
  const [{ scans, mounting, timesFrom, id: lidarId }, ...others] = lidars;
  if (first?.odometry) noteOdometry(first.path, context.warnings);
  const assembled: Agent = {
    id,
    kind: agent.kind ?? (first?.odometry ? 'vehicle' : kindByMotion(scans)),
    ...(body && { body: agent.lidars && mounting ? bodyAbout(body, mounting) : body }),
    ...(first?.odometry && { odometry: true }),
    scans,
    timesFrom,
    ...(mounting && { mounting }),
    ...(agent.lidars && { lidarId }),
    ...(context.refusals.length && { refusals: [...new Set(context.refusals)] }),
    ...(others.length && {
      otherLidars: others.map((other) => ({
        ...other,
        mounting: mounting && other.mounting ? compose(invert(mounting), other.mounting) : between(scans, other.scans),
      })),
    }),
  };
  return { ...assembled, cameras: first && (await openCameras(agent, assembled, first, context)) };
}

export async function openAgent(
  entry: AgentEntry,
  recording: RecordingContext,
): Promise<{ agent: Agent; geodetic: boolean }> {
  const context: ManifestContext = { ...recording, refusals: [] };
  const supplied = await suppliedPoses(entry, context);
  const geodetic = !!supplied?.geodetic;
  const agent = await assemble(entry, supplied && inMetres(supplied, entry.poseUnit), context);
  const unit = supplied && !entry.poseUnit && !geodetic && (await poseUnitOf(agent));
  if (!unit) return { agent, geodetic };
  context.warnings.push(
    `${supplied.path}: no vehicle is that fast, and the scans fit these positions as ${unit === 'mm' ? 'millimetres' : 'centimetres'}, ` +
      `so they were read so. In recording.json, "poseUnit": "${unit}" says that`,
  );
  return { agent: await assemble(entry, inMetres(supplied, unit), context), geodetic };
}
