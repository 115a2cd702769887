import { entryOf } from '../../../src-shared/groups';
import { NO_DETECTOR, NO_TRUST, type DetectorCard, type SensorSummary } from '../../../src-shared/model/detector';
import type { NetDetection, WatchedFrame } from '../../../src-shared/model/training';
import { frameSourceOf } from '../detection/frame-source';
import { SURVEYS } from '../sensor-model';
import { defineStage, resultsOf, type Net, type Run } from '../stage';
import { indicesOf, type FrameSpan } from '../units';
import { Adviser } from './adviser';
import { onReturns, peaksOf } from './detections';
import { isNearest, partnerOf, sensorsAt, strideOf } from './pairs';
import { isAlike, sensorInWords, summaryOf } from './sensors';
import { Watcher } from './watcher';

export const DETECTIONS = defineStage({
  name: 'detections',
  settings: ['detector', 'tracking'],
  compute: async (run, span: FrameSpan) => watchedIn(run, await run.netOf(run.settings.detector), span),
});

export async function watchedIn(run: Run, net: Net, span: FrameSpan): Promise<WatchedFrame[]> {
  const { frames } = run;
  const [source, stride, watchers] = [frameSourceOf(run), strideOf(frames), new Map<number, Watcher>()];
  const watched: WatchedFrame[] = [];
  for (const frame of indicesOf(span).filter((frame) => frame % stride === 0)) {
    const agents = sensorsAt(run, frame);
    const sensors = [...agents.values()];
    const detections: NetDetection[] = [];
    for (const [agent, sensor] of agents) {
      const watcher = entryOf(watchers, agent, () => new Watcher(source, net));
      const look = await watcher.lookAt(frame, partnerOf(frames, frame, stride), sensor);
      const peaks = peaksOf(look, (place) => isNearest(sensor, sensors, place));
      detections.push(...(await source.withScans(frame, (scans) => onReturns(peaks, scans))));
    }
    watched.push({ frame, time: frames[frame].time, sensors, detections });
  }
  return watched;
}

export async function sensorSummariesOf(run: Run): Promise<SensorSummary[]> {
  return (await resultsOf(run, SURVEYS)).map(({ sensor }) => summaryOf(sensor));
}

/** The run's LiDARs that are unlike all those that the model was trained on. */
async function strangersTo({ sensors }: DetectorCard, run: Run): Promise<(SensorSummary & { id: string })[]> {
  const own = (await sensorSummariesOf(run)).map((sensor, agent) => ({ ...sensor, id: run.agents[agent].id }));
  return own.filter((sensor) => !sensors.some((known) => isAlike(known, sensor)));
}

/** The model's check says nothing of another sensor, so there it earns no trust. */
export async function adviserOf(run: Run): Promise<Adviser | undefined> {
  if (run.settings.detector === NO_DETECTOR) return undefined;
  const { card } = await run.netOf(run.settings.detector);
  const trust = (await strangersTo(card, run)).length > 0 ? NO_TRUST : card.trust;
  return new Adviser({ ...card, trust }, (await resultsOf(run, DETECTIONS)).flat());
}

export async function detectorWarnings(run: Run): Promise<string[]> {
  const { detector, tracking } = run.settings;
  if (detector === NO_DETECTOR) return [];
  if (!tracking) return [`${detector}: finds no objects in a run with tracking=false.`];
  const { card } = await run.netOf(detector);
  const strangers = await strangersTo(card, run);
  if (strangers.length === 0) return [];
  return [
    `${detector}: was trained for another sensor, ${sensorInWords(card.sensors[0])}. The LiDAR of ` +
      `"${strangers[0].id}" is ${sensorInWords(strangers[0])}, so the model only adds candidates.`,
  ];
}
