/**
 * Prints the tables of docs/estimators.md, and the comparison in docs/accuracy.md. Arguments pick sections by name;
 * GRIDTRUTH_RECORDINGS names the real data.
 */
import { join } from 'node:path';
import { distance } from '../src-shared/geometry/planar';
import { compose, headingOf, IDENTITY, invert, transformPoint } from '../src-shared/geometry/pose';
import { score } from '../src-shared/metrics/score';
import type { Track } from '../src-shared/model/labels';
import type { Agent } from '../src-shared/model/recording';
import { settingsSchema, type Settings } from '../src-shared/model/settings';
import { median, sum } from '../src-shared/statistics';
import { nearestInTime } from '../src-shared/timeline';
import { dynamicGridOf } from '../src-worker/method/dynamics/stage';
import { flowOf } from '../src-worker/method/flow/scene-flow';
import { boxToWorld } from '../src-worker/method/world';
import { cellVelocityErrors } from '../tests/support/cell-velocities';
import { FIGURE_OF_EIGHT, filteredErrors, smoothedErrors } from '../tests/support/figure-of-eight';
import { odometryErrors } from '../tests/support/odometry-errors';
import { scenarioPlan, withSettings } from '../tests/support/scenario-plan';
import { label, openCase, printTable, runSections, scratchFolder, type Case } from './labelling';

const data = process.env.GRIDTRUTH_RECORDINGS;
if (!data) console.error('GRIDTRUTH_RECORDINGS is not set, so only the figure of eight is measured.');

const ESTIMATOR_NAMES = settingsSchema.shape.estimator.unwrap().options;
const percent = (share: number): string => `${(100 * share).toFixed(2)} %`;

/** The stages before these are the same for all, and are cached after the first run. */
function ownSeconds(timings: Record<string, number>): number {
  return sum(['Dynamic grids', 'Clusters', 'Moving objects', 'Parked vehicles'].map((stage) => timings[stage] ?? 0));
}

/** Moves each box from where one set of an agent's poses places it to where another does. */
function carriedOver(tracks: Track[], from: Agent, to: Agent): Track[] {
  return tracks.map((track) => ({
    ...track,
    boxes: track.boxes.map((box) => {
      const scan = nearestInTime(from.scans, box.time);
      const change = compose(to.scans[scan].pose, invert(from.scans[scan].pose));
      const [x, y, z] = transformPoint(change, [box.x, box.y, box.z]);
      return { ...boxToWorld({ x: 0, y: 0, yaw: headingOf(change) }, box), x, y, z };
    }),
  }));
}

/**
 * How far the median static object moves from its first box to its last, as a share of the distance that the agent
 * does. Boxes were drawn in the sensor's frame, so this judges poses without trusting any others.
 */
function wanderOf(reference: Track[], { scans }: Agent): number {
  const shares = reference
    .filter(({ motion, boxes }) => motion === 'static' && boxes.length > 1)
    .map(({ boxes }) => {
      const [first, last] = [boxes[0], boxes[boxes.length - 1]];
      const [start, end] = [first, last].map(({ time }) => scans[nearestInTime(scans, time)].pose);
      return distance(first, last) / distance(start, end);
    });
  return median(shares);
}

/** Runs on one agent without its poses, and compares those that are found with them. */
async function labelBlind(given: Case, agent: Agent, odometry: Settings['odometry']) {
  const blind: Agent = { ...agent, odometry: true, scans: agent.scans.map((scan) => ({ ...scan, pose: IDENTITY })) };
  const { located = blind, ...result } = await label(
    { ...given, agents: [blind], regionAgents: given.agents },
    { odometry },
  );
  for (const warning of result.warnings) console.error(warning);
  const [truth, poses] = [agent, located].map(({ scans }) => scans.map(({ pose }) => pose));
  const errors = [0, 10, 50].map((length) => odometryErrors(truth, poses, length));
  return { ...result, located, errors: [...errors.map(({ shift }) => percent(shift)), errors[0].turn] };
}

/** The slowest estimators take minutes for all recordings, so one is compared. */
const COMPARED = ['kitti-0005'];

const SECTIONS: Record<string, () => Promise<void>> = {
  async comparison() {
    if (!data) return;
    const variants: [string, Partial<Settings>][] = [
      ...ESTIMATOR_NAMES.map((estimator): [string, Partial<Settings>] => [`estimator=${estimator}`, { estimator }]),
      ['segmentation=components', { segmentation: 'components' }],
    ];
    const rows = variants.map(([title]) => [`\`${title}\``]);
    for (const name of COMPARED) {
      const [given, cache] = [await openCase(join(data, name)), scratchFolder()];
      for (const [k, [, changes]] of variants.entries()) {
        const { score, timings } = await label(given, changes, cache);
        const { f1, velocityRmse } = score.moving;
        rows[k].push(`${f1?.toFixed(3)} / ${velocityRmse?.toFixed(2)} / ${ownSeconds(timings).toFixed(1)}`);
        console.error(`${name}, ${variants[k][0]}: ${rows[k].at(-1)}`);
      }
    }
    printTable('Moving objects: F1 / velocity RMSE in m/s / seconds after the background map', [
      ['', ...COMPARED],
      ...rows,
    ]);
  },

  async cells() {
    if (!data) return;
    const [given, cache] = [await openCase(join(data, 'dair-crossing')), scratchFolder()];
    const rows = [];
    for (const source of [...ESTIMATOR_NAMES.filter((name) => name !== 'none'), 'flow' as const]) {
      const { plan: run } = await label(
        given,
        { estimator: source === 'flow' ? 'none' : source, tracking: false },
        cache,
      );
      const gridOf = source === 'flow' ? flowOf : dynamicGridOf;
      const { errors, found } = await cellVelocityErrors(run, given.tracks, (frame) => gridOf(run, frame));
      rows.push([source === 'flow' ? 'Scene flow' : `\`${source}\``, median(errors), percent(found)]);
    }
    printTable('Cell velocities on dair-crossing', [
      ['', 'Median error, m/s', 'Moving boxes with a velocity'],
      ...rows,
    ]);
  },

  async eight() {
    const run = await scenarioPlan(scratchFolder(), FIGURE_OF_EIGHT);
    const rows = [];
    for (const estimator of ['tracklets', 'ds-phd'] as const) {
      const chosen = await withSettings(run, { estimator });
      const [filtered, smoothed] = [await filteredErrors(chosen), await smoothedErrors(chosen)];
      const particles = filtered.particles.toFixed(0);
      rows.push(
        [`\`${estimator}\`, filtered`, filtered.speed, filtered.distance, particles, String(filtered.missed)],
        [`\`${estimator}\`, smoothed`, smoothed.speed, smoothed.distance, '', String(smoothed.missed)],
      );
    }
    printTable(`Figure of eight, ${run.frames.length} frames`, [
      ['', 'Speed RMSE, m/s', 'Distance RMSE, m', 'Particles', 'Frames missed'],
      ...rows,
    ]);
  },

  async odometry() {
    if (!data) return;
    const [kitti, carla] = [await openCase(join(data, 'kitti-0005')), await openCase(join(data, 'carla-junction'))];
    const { moving } = (await label(kitti)).score;
    const rows = [['Supplied poses', '', '', '', '', percent(wanderOf(kitti.tracks, kitti.agents[0])), moving.f1, '']];
    const exactRows = [];
    for (const odometry of settingsSchema.shape.odometry.unwrap().options) {
      const { located, errors, comparison, timings } = await labelBlind(kitti, kitti.agents[0], odometry);
      rows.push([
        `\`${odometry}\``,
        ...errors,
        percent(wanderOf(carriedOver(kitti.tracks, kitti.agents[0], located), located)),
        score({ ...comparison, predictions: carriedOver(comparison.predictions, located, kitti.agents[0]) }).moving.f1,
        timings.Odometry.toFixed(1),
      ]);
      exactRows.push([`\`${odometry}\``, ...(await labelBlind(carla, carla.agents[1], odometry)).errors]);
    }
    const errorNames = ['Scan to scan', 'Over 10 m', 'Over 50 m', 'Heading, °/m'];
    printTable('Odometry on kitti-0005', [['', ...errorNames, 'Parked cars wander', 'Moving: F1', 'Seconds'], ...rows]);
    printTable(`Odometry on ${carla.agents[1].id} of carla-junction`, [['', ...errorNames], ...exactRows]);
  },
};

await runSections(SECTIONS);
