import { HEIGHT_STEP, type ScenePoints } from '../../src-shared/model/scene';
import type { HeldPoints } from './held-points';
import { pixel } from './paint';
import { agentColour, css, HEIGHT_RAMP, onRamp, rgb, type Rgb } from './palette';

export const COLOURINGS = [
  { value: 'height', label: 'Height' },
  { value: 'intensity', label: 'Intensity' },
  { value: 'agent', label: 'Agent' },
  { value: 'time', label: 'Time' },
  { value: 'motion', label: 'Motion' },
] as const;

export type Colouring = (typeof COLOURINGS)[number]['value'];

/** The part of a View that says how points look. */
export interface PointLook {
  pointColours: Colouring;
  hiddenAgents: ReadonlySet<number>;
}

/** Metres above the ground at which the height colours end. */
const RAMP_TOP = 3;
/** Like the heights', these grow lighter all the way. */
const INTENSITY_RAMP = [0x353c4e, 0x7b6a9a, 0xd98a7a, 0xf8cd80, 0xffffe8].map(rgb);
const TIME_RAMP = [0x6a48c8, 0xc050b0, 0xf88068, 0xfbe070].map(rgb);
const MOTIONS = { dynamic: rgb(0xff7a59), static: rgb(0x62c4e8), none: rgb(0x76808f) };
const GROUND = pixel(74, 85, 101);

const tableOf = (colour: (byte: number) => Rgb): Uint32Array =>
  Uint32Array.from({ length: 256 }, (_, byte) => pixel(...colour(byte)));
const BY_HEIGHT = tableOf((steps) => onRamp(HEIGHT_RAMP, (steps * HEIGHT_STEP) / RAMP_TOP));
const BY_INTENSITY = tableOf((byte) => onRamp(INTENSITY_RAMP, byte / 255));
const BY_TIME = tableOf((byte) => onRamp(TIME_RAMP, byte / 255));
const BY_AGENT = tableOf(agentColour);

/** Seconds, of each point. */
const clockOf = ({ elapsed, delay }: ScenePoints): ((i: number) => number) =>
  elapsed ? (i) => elapsed[i] : (i) => delay[i] / 1000;

/** When the first and the last point were measured. */
function timeRangeOf(points: ScenePoints): [first: number, last: number] {
  const timeOf = clockOf(points);
  let [first, last] = [Infinity, -Infinity];
  for (let i = 0; i < points.agent.length; i++) {
    first = Math.min(first, timeOf(i));
    last = Math.max(last, timeOf(i));
  }
  return first <= last ? [first, last] : [0, 0];
}

/** By agent, the intensity that only a hundredth of its points exceed. Each make of sensor has its own scale. */
function brightestOf(agent: Uint8Array, intensity: Uint8Array): number[] {
  const histograms: Uint32Array[] = [];
  for (let i = 0; i < agent.length; i++) (histograms[agent[i]] ??= new Uint32Array(256))[intensity[i]]++;
  return histograms.map((counts) => {
    let above = counts.reduce((sum, count) => sum + count) / 100;
    let level = 255;
    while (level > 1 && (above -= counts[level]) > 0) level--;
    return level;
  });
}

function painterOf(points: ScenePoints | HeldPoints, colouring: Colouring): (i: number) => number {
  const { agent, height, intensity } = points;
  if (colouring === 'agent') return (i) => BY_AGENT[agent[i]];
  if (colouring === 'height') return (i) => BY_HEIGHT[height[i]];
  if (colouring === 'time') {
    const [timeOf, [first, last]] = [clockOf(points), timeRangeOf(points)];
    return (i) => BY_TIME[last > first ? Math.round((255 * (timeOf(i) - first)) / (last - first)) : 255];
  }
  if (colouring === 'intensity' && intensity) {
    const brightest = brightestOf(agent, intensity);
    return (i) => BY_INTENSITY[Math.min(255, Math.round((255 * intensity[i]) / brightest[agent[i]]))];
  }
  const plain = pixel(...MOTIONS.none);
  if (colouring !== 'motion' || !('holders' in points)) return () => plain;
  const byTrack = points.tracks.map(({ motion }) => pixel(...MOTIONS[motion]));
  return (i) => (points.holders[i] < 0 ? plain : byTrack[points.holders[i]]);
}

/** A pixel for each point; 0 for those that are hidden. The ground is grey, but for its intensity, which shows markings. */
export function pointColours(points: ScenePoints | HeldPoints, look: PointLook, ground: boolean): Uint32Array {
  const { agent, height } = points;
  const hidden = new Uint8Array(256);
  for (const index of look.hiddenAgents) hidden[index] = 1;
  const paint = painterOf(points, look.pointColours);
  const paintsGround = look.pointColours === 'intensity';
  const colours = new Uint32Array(agent.length);
  for (let i = 0; i < colours.length; i++) {
    if (hidden[agent[i]]) continue;
    if (height[i] > 0) colours[i] = paint(i);
    else if (ground) colours[i] = paintsGround ? paint(i) : GROUND;
  }
  return colours;
}

/** Half of each of red, green and blue. */
const half = (colour: number): number => (colour >>> 1) & 0x7f7f7f;
const OPAQUE = 0xff000000;

/** A quarter of the way to white. */
export const brightened = (colour: number): number => (OPAQUE | (half(colour) + half(half(colour)) + 0x404040)) >>> 0;

/** About half as bright, and greyer. */
export const dimmed = (colour: number): number =>
  (OPAQUE | (half(half(colour)) + half(half(half(colour))) + 0x28211b)) >>> 0;

/** What the colours mean: a ramp between two ends, or a few names. */
export type PointLegend = { ramp: string[]; ends: [string, string] } | { names: { label: string; colour: string }[] };

/** With `points`, it says what they hold. */
export function legendOf(colouring: Colouring, agents: { id: string }[], points?: ScenePoints): PointLegend {
  const ramp = (stops: Rgb[], ...ends: [string, string]): PointLegend => ({ ramp: stops.map(css), ends });
  const names = (...entries: [string, Rgb][]): PointLegend => ({
    names: entries.map(([label, colour]) => ({ label, colour: css(colour) })),
  });
  switch (colouring) {
    case 'height':
      return ramp(HEIGHT_RAMP, '0', `${RAMP_TOP} m up`);
    case 'agent':
      return names(...agents.map(({ id }, i): [string, Rgb] => [id, agentColour(i)]));
    case 'motion':
      return names(['Moving', MOTIONS.dynamic], ['Static', MOTIONS.static], ['In no box', MOTIONS.none]);
    case 'intensity':
      if (points?.agent.length && !points.intensity) return names(['These scans have no intensity', MOTIONS.none]);
      return ramp(INTENSITY_RAMP, 'Weak', 'Strong');
    case 'time': {
      if (!points) return ramp(TIME_RAMP, 'Early', 'Late');
      const [first, last] = timeRangeOf(points);
      const span = last - first;
      if (span === 0) return names(['All at one instant', onRamp(TIME_RAMP, 1)]);
      return ramp(TIME_RAMP, '0', span < 1 ? `${Math.round(1000 * span)} ms` : `${span.toFixed(1)} s`);
    }
  }
}
