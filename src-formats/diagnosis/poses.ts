import { distance, wrapAngle } from '../../src-shared/geometry/planar';
import { headingOf } from '../../src-shared/geometry/pose';
import type { Agent, Scan } from '../../src-shared/model/recording';
import { mean, median, quantile } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { counted } from '../../src-shared/wording';
import { cruisingSpeed } from '../evidence/pose-unit';
import type { Findings } from '../findings';
import { DEGREE } from '../poses/geodetic';
import { apart, spanOf, turnBetween } from '../poses/trajectory';

/** Metres between two sensors beyond which they see nothing in common. */
const OUT_OF_SIGHT = 200;
/** No road vehicle exceeds these: m/s, m/s² and rad/s. The slack, in metres and radians, is for noise. */
const FASTEST = { speed: 80, acceleration: 15, turn: 2 };
const SLACK = { place: 0.75, turn: 0.15 };

/** Whether the agent meets any of the others, in time and in space. */
export function overlapFaults(agent: Agent, others: Agent[]): string[] {
  const meetings = others.flatMap((other) =>
    agent.scans.flatMap(({ time, pose }) => {
      const nearest = other.scans[nearestInTime(other.scans, time)];
      return Math.abs(nearest.time - time) <= 1 ? [distance(pose, nearest.pose)] : [];
    }),
  );
  const whom = others.length === 1 ? others[0].id : 'any other agent';
  if (!meetings.length) {
    const [{ id, scans }] = others;
    const offset = Number((scans[0].time - agent.scans[0].time).toFixed(3));
    return [
      `${agent.id} does not overlap in time with ${whom}: it records from ${spanOf(agent.scans)}, and ${id} from ${spanOf(scans)}. ` +
        `If their clocks differ, give it a time offset; ${offset} s would start them together`,
    ];
  }
  const closest = quantile(meetings, 0);
  if (closest <= OUT_OF_SIGHT) return [];
  return [
    `${agent.id} does not overlap in space with ${whom}: it comes no nearer than ${Math.round(closest)} m. Are all poses in the same world frame?`,
  ];
}

interface Step {
  from: Scan;
  to: Scan;
  seconds: number;
  velocity: number[];
}

function stepsOf({ scans }: Agent): Step[] {
  return scans.slice(1).map((to, i) => {
    const [from, seconds] = [scans[i], to.time - scans[i].time];
    return {
      from,
      to,
      seconds,
      velocity: (['x', 'y', 'z'] as const).map((axis) => (to.pose[axis] - from.pose[axis]) / seconds),
    };
  });
}

function races(agent: Agent): string[] {
  const speed = cruisingSpeed(agent);
  if (!(speed > FASTEST.speed)) return [];
  return [
    `${agent.id}'s pose jumps at ${Math.round(speed)} m/s, a speed that no vehicle has. Are its positions in metres and its times right? ` +
      'In recording.json, "poseUnit": "mm" or "cm" gives their unit, and "timesFrom": "rate" with a "rate" other times',
  ];
}

function jumps(agent: Agent, steps: Step[]): string[] {
  const found = steps.filter(({ from, to, seconds, velocity }, i) => {
    const around = steps.slice(Math.max(0, i - 2), i + 3);
    const miss =
      Math.hypot(...velocity.map((value, axis) => value - median(around.map((step) => step.velocity[axis])))) * seconds;
    const reach = FASTEST.acceleration * seconds * Math.max(...around.map((step) => step.seconds));
    return miss > SLACK.place + reach || apart(from.pose, to.pose) > SLACK.place + FASTEST.speed * seconds;
  });
  if (!found.length) return [];
  const [{ from, to, seconds }] = found;
  const first = `${apart(from.pose, to.pose).toFixed(1)} m in ${seconds.toFixed(2)} s, at ${(to.time - agent.scans[0].time).toFixed(1)} s from its start`;
  return [`${agent.id}'s pose jumps ${counted(found.length, 'time')}: first by ${first}`];
}

function spins(agent: Agent, steps: Step[]): string[] {
  const found = steps.filter(
    ({ from, to, seconds }) => turnBetween(from.pose, to.pose) > SLACK.turn + FASTEST.turn * seconds,
  );
  if (!found.length) return [];
  const [{ from, to, seconds }] = found;
  const degrees = Math.round(turnBetween(from.pose, to.pose) / DEGREE);
  const hint =
    found.length > 3 ? '. Its angles look like degrees that were read as radians; "angles": "degrees" says so' : '';
  return [
    `${agent.id}'s attitude jumps ${counted(found.length, 'time')}: first by ${degrees}° in ${seconds.toFixed(2)} s${hint}`,
  ];
}

/** However a sensor is mounted, a car travels along one line of it, forwards or backwards. */
function slips(agent: Agent, steps: Step[]): string[] {
  const moving = steps.filter(({ seconds, velocity: [vx, vy] }) => seconds < 1 && Math.hypot(vx, vy) > 2);
  if (moving.length < 10) return [];
  const doubled = moving.map(({ to, velocity: [vx, vy] }) => 2 * wrapAngle(Math.atan2(vy, vx) - headingOf(to.pose)));
  if (Math.hypot(mean(doubled.map(Math.cos)), mean(doubled.map(Math.sin))) > 0.75) return [];
  return [
    `${agent.id}'s heading does not follow its path. Check the unit and the sense of its angles, and that the poses are sensor to world`,
  ];
}

function climbs(agent: Agent, steps: Step[]): string[] {
  const moving = steps.filter(({ velocity }) => Math.hypot(...velocity) > 2);
  const steep = moving.filter(({ velocity: [vx, vy, vz] }) => Math.abs(vz) > Math.hypot(vx, vy));
  if (steep.length < 3 || steep.length < moving.length / 4) return [];
  return [
    `${agent.id} travels up or down more than along: its poses look like a camera's, whose z points ahead. The world's z must point up`,
  ];
}

function roams({ id, kind, scans }: Agent): string[] {
  const roamed = quantile(
    scans.map(({ pose }) => apart(pose, scans[0].pose)),
    1,
  );
  return kind === 'roadside' && roamed > 2 ? [`${id} is a roadside unit, but moves by ${roamed.toFixed(1)} m`] : [];
}

/** Seconds between two scans that no recording has: one of them is from before its clock was set. */
const YEAR = 3.2e7;

function leaps({ id }: Agent, steps: Step[]): string[] {
  return steps
    .filter(({ seconds }) => seconds > YEAR)
    .map(({ from, to }) => `${id}'s time leaps from ${from.time} to ${to.time}, at ${to.source.path}. Mend its times`);
}

export function poseFaults(agent: Agent): Findings {
  const steps = stepsOf(agent);
  const tooFast = races(agent);
  const refusals = [...tooFast, ...climbs(agent, steps), ...leaps(agent, steps)];
  const odd = [...(tooFast.length ? [] : jumps(agent, steps)), ...spins(agent, steps), ...slips(agent, steps)];
  return { refusals, warnings: [...refusals, ...odd, ...roams(agent)] };
}
