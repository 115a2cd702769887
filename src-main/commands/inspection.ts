import { CLOUD_EXTENSIONS, examineCloud } from '../../src-formats/clouds';
import { readModelFile } from '../../src-formats/detector/model-file';
import { examine } from '../../src-formats/diagnosis';
import { labelFaults } from '../../src-formats/diagnosis/labels';
import { extensionOf } from '../../src-formats/files';
import { readLabels } from '../../src-formats/labels';
import { NotARecording, targetOf } from '../../src-formats/layouts';
import { apart } from '../../src-formats/poses/trajectory';
import { openRecording } from '../../src-formats/recordings';
import { describeLidars, type LidarSummary } from '../../src-formats/assumptions';
import { importReport, summariseCloud, summariseLabels } from '../../src-formats/summary';
import { usualStep } from '../../src-formats/time';
import { SHOWN_SETS } from '../../src-shared/api/labels';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { cardInWords } from '../../src-shared/api/training';
import { isInputError } from '../../src-shared/errors';
import type { Camera } from '../../src-shared/model/camera';
import { DETECTOR_EXTENSION } from '../../src-shared/model/detector';
import type { Agent, Recording, Region } from '../../src-shared/model/recording';
import { sum } from '../../src-shared/statistics';
import { counted } from '../../src-shared/wording';
import { sensorInWords } from '../../src-worker/method/learned/sensors';
import { isModelMissing, modelOf } from '../project/detector';
import { Project } from '../project/project';
import { table } from './output';

interface Report {
  result: { type: 'cloud' | 'recording' | 'labels' | 'project' | 'model'; warnings: string[]; [key: string]: unknown };
  lines: string[];
}

async function inspectCloud(path: string): Promise<Report> {
  const { cloud, ...facts } = await examineCloud({ path });
  const summary = { ...summariseCloud(cloud), ...facts };
  const { points, centroid, min, max, sweep } = summary;
  const rows = Object.entries({ centroid, min, max }).map(([name, vector]) => [
    name,
    ...(vector ?? []).map((value) => value.toFixed(3)),
  ]);
  return {
    result: { type: 'cloud', path, ...summary, warnings: points ? [] : [`${path}: has no points`] },
    lines: [
      `A cloud of ${counted(points, 'point')}${sweep ? `, timed over ${(1000 * sweep).toFixed(1)} ms` : ''}`,
      ...(facts.columns ? [`Columns: taken as ${facts.columns}`] : []),
      ...(facts.timeField
        ? [`Point times: field ${facts.timeField}${sweep ? '' : ', whose values fit no sweep'}`]
        : []),
      ...(points ? ['', table([['', 'x', 'y', 'z'], ...rows])] : []),
    ],
  };
}

interface AgentSummary extends Pick<Agent, 'id' | 'kind'> {
  scans: number;
  start: number;
  end: number;
  /** Scans a second. */
  rate: number | null;
  /** Metres; null where the poses are yet to be estimated. */
  travelled: number | null;
}

function summariseAgent({ id, kind, scans, odometry }: Agent): AgentSummary {
  const rate = scans.length > 1 ? 1 / usualStep(scans.map(({ time }) => time)) : null;
  const path = sum(scans.slice(1).map(({ pose }, i) => apart(pose, scans[i].pose)));
  const travelled = odometry && path === 0 ? null : path;
  return { id, kind, scans: scans.length, start: scans[0].time, end: scans[scans.length - 1].time, rate, travelled };
}

function agentTable(agents: AgentSummary[]): string {
  const first = Math.min(...agents.map(({ start }) => start));
  const seconds = (time: number): string => `${(time - first).toFixed(2)} s`;
  const rows = agents.map(({ id, kind, scans, start, end, rate, travelled }) => [
    id,
    kind,
    String(scans),
    seconds(start),
    seconds(end),
    rate ? `${rate.toFixed(1)} Hz` : '',
    travelled === null ? 'unknown' : `${travelled.toFixed(1)} m`,
  ]);
  return table([['Agent', 'Kind', 'Scans', 'From', 'To', 'Rate', 'Travels'], ...rows]);
}

function lidarTable(agents: { id: string; lidars: LidarSummary[] }[]): string {
  const rows = agents.flatMap(({ id: agent, lidars }) =>
    lidars.map(({ id, scans, clouds, timesFrom, pointTime, sweepsCorrected }) => [
      id === agent ? id : `${agent}/${id}`,
      String(scans),
      clouds,
      timesFrom,
      pointTime === null
        ? 'none; sweeps not corrected'
        : `${pointTime}; sweeps ${sweepsCorrected ? '' : 'not '}corrected`,
    ]),
  );
  return table([['LiDAR', 'Scans', 'Clouds', 'Scan times from', 'Point times'], ...rows]);
}

interface CameraSummary extends Pick<Camera, 'id' | 'width' | 'height'> {
  images: number;
  lens: string;
}

function summariseCamera({ id, images, width, height, distortion, fisheye }: Camera): CameraSummary {
  const lens = fisheye ? 'fisheye' : distortion ? 'with distortion' : 'without distortion';
  return { id, images: images.length, width, height, lens };
}

function cameraTable(agents: { id: string; cameras: CameraSummary[] }[]): string {
  const rows = agents.flatMap(({ id: agent, cameras }) =>
    cameras.map(({ id, images, width, height, lens }) => [`${agent}/${id}`, `${images}`, `${width} × ${height}`, lens]),
  );
  return rows.length ? table([['Camera', 'Images', 'Size', 'Lens'], ...rows]) : 'No cameras';
}

function regionInWords(region: Region): string {
  const parts = region.map((part) =>
    'polygon' in part
      ? `a polygon of ${part.polygon.length} points`
      : `within ${part.range} m of ${part.agent}${part.azimuth ? `, from ${part.azimuth.join('° to ')}°` : ''}`,
  );
  return parts.join('; ') || 'everywhere';
}

async function inspectRecording(recording: Recording): Promise<Report> {
  const { name, path, layout } = recording;
  const { reference, warnings, refusals } = await examine(recording);
  const agents = [];
  for (const agent of recording.agents)
    agents.push({
      ...summariseAgent(agent),
      lidars: await describeLidars(agent),
      cameras: (agent.cameras ?? []).map(summariseCamera),
    });
  const labels = reference && summariseLabels(reference);
  const duration = Math.max(...agents.map(({ end }) => end)) - Math.min(...agents.map(({ start }) => start));
  return {
    result: { type: 'recording', name, path, layout, duration, agents, reference: labels ?? null, warnings, refusals },
    lines: [
      `${name}: a recording (${layout}) of ${counted(agents.length, 'agent')}, ${duration.toFixed(1)} s long`,
      '',
      agentTable(agents),
      '',
      lidarTable(agents),
      '',
      cameraTable(agents),
      '',
      ...(labels
        ? [`Reference (${labels.format}): ${importReport(labels)}`, `Labelled region: ${regionInWords(labels.region)}`]
        : ['No reference labels']),
      ...(refusals.length ? ['', 'A run would be refused, as the input cannot be right.'] : []),
    ],
  };
}

async function inspectLabels(path: string, recording?: Recording): Promise<Report> {
  const labels = await readLabels(path, { recording });
  const summary = summariseLabels(labels);
  const warnings = [
    ...(labels.warnings ?? []),
    ...(recording ? await labelFaults(recording, labels) : summary.boxes ? [] : [`${path}: has no boxes`]),
  ];
  const classes = Object.entries(summary.classes).map(([name, tracks]) => [name, String(tracks)]);
  return {
    result: { type: 'labels', path, ...summary, warnings },
    lines: [
      `Labels (${summary.format}). ${importReport(summary)}`,
      ...(classes.length ? ['', table([['Class', 'Tracks'], ...classes])] : []),
    ],
  };
}

async function inspectModel(path: string): Promise<Report> {
  const { card, digest } = await readModelFile(path);
  return {
    result: { type: 'model', path, digest, ...card, warnings: [] },
    lines: [
      `A detector, made by Gridtruth ${card.version}`,
      `Digest: ${digest}`,
      ...card.sensors.map((sensor) => `Sensor: ${sensorInWords(sensor)}`),
      '',
      ...cardInWords(card),
    ],
  };
}

function inspectProject(project: Project): Report {
  const { path, name, recording, run, settings, region, trackCounts, warnings } = project.info();
  const agents = project.agents.map(summariseAgent);
  const sets = SHOWN_SETS.map((set) => [set, String(trackCounts[set])]);
  const lost = recording.found
    ? []
    : [`${recording.path}: the recording is no longer there; the labels can still be reviewed and exported`];
  if (isModelMissing(settings))
    lost.push(`${settings.detector}: the model is no longer there; a new run needs it, or --set detector=none`);
  const model = modelOf(project.index);
  return {
    result: {
      type: 'project',
      path,
      name,
      recording,
      agents,
      run: run ?? null,
      detector: model,
      settings,
      region,
      tracks: trackCounts,
      warnings: [...lost, ...warnings],
    },
    lines: [
      `${name}: a project on ${recording.path} (${recording.layout})`,
      run ? `Run ${run.id} finished at ${run.finishedAt}, with Gridtruth ${run.version}` : 'Not run yet',
      ...(model ? [`It used the detector ${model.name}, of digest ${model.digest}`] : []),
      '',
      agentTable(agents),
      '',
      table([['Labels', 'Tracks'], ...sets]),
    ],
  };
}

export async function inspect(written: string, recording?: string): Promise<Report> {
  const { path, kind } = await targetOf(written);
  if (recording !== undefined) return inspectLabels(path, await openRecording(recording));
  if (kind === 'file' && extensionOf(path) === PROJECT_EXTENSION) return Project.read(path, inspectProject);
  if (kind === 'file' && extensionOf(path) === `.${DETECTOR_EXTENSION}`) return inspectModel(path);
  if (kind === 'file' && CLOUD_EXTENSIONS.includes(extensionOf(path))) return inspectCloud(path);
  try {
    return await inspectRecording(await openRecording(written));
  } catch (error) {
    if (!(error instanceof NotARecording)) throw error;
    return inspectLabels(path).catch((cause: unknown) => {
      // A folder that holds no labels was more likely meant as a recording.
      throw kind === 'folder' && isInputError(cause) && /holds (no labels|several files)/.test(cause.message)
        ? error
        : cause;
    });
  }
}
