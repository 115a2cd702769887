import { InputError } from '../../src-shared/errors';
import { IDENTITY } from '../../src-shared/geometry/pose';
import type { BoxRays, SweepIndex } from '../../src-shared/model/sweep';
import { sum } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import type { LabelExport, LabelFrame } from '../labels/writing';
import { answered, type GridSource, type Reporter } from './job';

type Viewpoint = Pick<LabelExport, 'sensor' | 'turn'>;

/** The scans that a frame stands for: the sensor's own, or in the world those of all agents. */
export function sweepsOf(
  { time, place }: LabelFrame,
  { sensor }: Viewpoint,
  { agents, index }: GridSource,
): SweepIndex[] {
  // Beyond the agents come their further LiDARs, which are part of their sweeps.
  if (!sensor)
    return index.frames[nearestInTime(index.frames, time)].scans.filter(({ agent }) => agent < agents.length);
  const agent = agents.findIndex(({ id }) => id === sensor.id);
  if (agent < 0) throw new InputError(`The run did not use ${sensor.id}: run the project with that agent.`);
  return [{ agent, scan: place }];
}

/** The frames with each box's `points` and `hidden` taken from the scans. */
export async function withPointCounts(
  frames: LabelFrame[],
  viewpoint: Viewpoint,
  source: GridSource,
  reporter: Reporter,
): Promise<LabelFrame[]> {
  const raysIn = async (frame: LabelFrame): Promise<(BoxRays[] | null)[]> => {
    const boxes = frame.objects.map(({ box }) => box);
    const sweeps = boxes.length > 0 ? sweepsOf(frame, viewpoint, source) : [];
    return Promise.all(
      sweeps.map(({ agent, scan }) => {
        const sensor = viewpoint.sensor ? (viewpoint.turn ?? IDENTITY) : source.agents[agent].scans[scan].pose;
        return source.ask('boxRays', { agent, scan, sensor, boxes });
      }),
    );
  };
  const counted: LabelFrame[] = [];
  for await (const [frame, sweeps] of answered(frames, raysIn, reporter)) {
    const objects = frame.objects.map(({ track, box }, i) => {
      const points = sum(sweeps.map((rays) => rays?.[i].points ?? 0));
      return { track, box: { ...box, points, hidden: viewpoint.sensor && sweeps[0]?.[i].hidden } };
    });
    counted.push({ ...frame, objects });
  }
  return counted;
}
