/** Works out what goes out of one project, for writing it or for a preview. */
import { WRITERS } from '../../src-formats/exports';
import { withPointCounts } from '../../src-formats/exports/counting';
import type { Choices, ExportJob, GridSource, Reporter } from '../../src-formats/exports/job';
import { filled, framesOf, isCovered, named } from '../../src-formats/exports/prepare';
import { chosenFrames, chosenTracks, rangesIn } from '../../src-formats/exports/selection';
import { OTHER_FRAMES } from '../../src-formats/labels/other-frames';
import { toWorld } from '../../src-formats/labels/placement';
import type { Provenance } from '../../src-formats/labels/provenance';
import type { LabelFrame } from '../../src-formats/labels/writing';
import { usualStep } from '../../src-formats/time';
import { SET_NAMES } from '../../src-shared/api/evaluation';
import { EXPORT_FORMATS, holdsBoxes } from '../../src-shared/api/export';
import { MARKS } from '../../src-shared/edits/marks';
import { InputError, isInputError } from '../../src-shared/errors';
import type { Track } from '../../src-shared/model/labels';
import type { RunIndex } from '../../src-shared/model/run';
import { sum } from '../../src-shared/statistics';
import { counted } from '../../src-shared/wording';
import type { Scene } from '../../src-worker/engine';
import { VERSION } from '../installation';
import { isModelOf, modelOf, withoutFolders } from '../project/detector';
import type { Project } from '../project/project';
import { sourceOf, viewpointOf, type Viewpoint } from './viewpoint';

export interface Plan extends Omit<ExportJob, keyof Reporter>, Viewpoint {
  /** The boxes that the format has no place for, in the world, if it keeps them. */
  rest: Track[];
  /** The class that each track has in the project, by its id there, whether it was chosen or not. */
  classes: Map<string, string>;
  /** Of those that were chosen. A preview's `frames` may be fewer. */
  frameCount: number;
}

export interface Planning extends Reporter {
  scene(project: Project): Scene;
  /** For a preview: the most frames to look at. Points are then counted only if that decides what goes out. */
  mostFrames?: number;
}

const boxCount = (frames: LabelFrame[]): number => sum(frames.map(({ objects }) => objects.length));

function tracksOf(project: Project, { labels: set = 'working', acceptedOnly }: Choices): Track[] {
  const tracks = project.labels.tracks(set);
  if (acceptedOnly && !tracks.some(({ accepted }) => accepted))
    throw new InputError(`${project.path}: no track has been accepted yet. Accept some in Review, or export all.`);
  if (tracks.length === 0 && (set === 'reference' || set === 'predictions'))
    throw new InputError(`${project.path}: lacks ${SET_NAMES[set]}. Import them in Evaluate.`);
  return tracks;
}

function withinRange(
  frames: LabelFrame[],
  viewpoint: Pick<Viewpoint, 'sensor' | 'agents'>,
  { format, range }: Choices,
): LabelFrame[] {
  if (range === undefined || !holdsBoxes(format)) return frames;
  return frames.map((frame) => {
    const ranges = rangesIn(frame, viewpoint);
    return { ...frame, objects: frame.objects.filter((_, i) => ranges[i] <= range) };
  });
}

/** Labels alone can do without the scans, unless their counts decide what goes out. */
async function withEnoughPoints(
  frames: LabelFrame[],
  viewpoint: Pick<Viewpoint, 'sensor' | 'turn'>,
  source: GridSource,
  { format, minPoints }: Choices,
  planning: Planning,
): Promise<LabelFrame[]> {
  if (minPoints === 0 && (!WRITERS[format].countsPoints || planning.mostFrames)) return frames;
  try {
    return (await withPointCounts(frames, viewpoint, source, planning)).map((frame) => ({
      ...frame,
      objects: frame.objects.filter(({ box }) => (box.points ?? 0) >= minPoints),
    }));
  } catch (error) {
    if (!isInputError(error) || minPoints > 0 || EXPORT_FORMATS[format].inSensorFrame === 'scans') throw error;
    planning.warn(
      `The points in the boxes are not counted, so counts and occlusion may be missing or out of date. ${error.message}`,
    );
    return frames;
  }
}

function provenanceOf(
  project: Project,
  choices: Choices,
  { sensor }: Viewpoint,
  all: LabelFrame[],
): Omit<Provenance, 'tracks'> {
  const [{ recording, run }, { format, frame, acceptedOnly = false }] = [project, choices];
  const taken = EXPORT_FORMATS[format].choices.filter((choice) => choice !== 'projects');
  const { attributes } = project.labels.scheme;
  const isSupplied = !sensor || recording.agents.includes(sensor);
  return {
    generator: 'gridtruth',
    version: VERSION,
    format,
    exportedAt: new Date().toISOString(),
    project: project.name,
    recording: recording.name,
    run: run ? { version: run.version, finishedAt: run.finishedAt, settings: withoutFolders(run.settings) } : null,
    detector: modelOf(project.index),
    acceptedOnly,
    choices: Object.fromEntries(taken.map((choice) => [choice, choices[choice]])),
    frame: sensor?.id ?? frame ?? null,
    times: all.map(({ time }) => time),
    attributes: attributes.length > 0 ? attributes : undefined,
    poses: isSupplied ? undefined : sensor.scans.map(({ pose: p }) => [p.x, p.y, p.z, p.qx, p.qy, p.qz, p.qw]),
  };
}

function noteViewpoint(
  { turn, camera, sensor }: Viewpoint,
  { format, camera: chosen }: Choices,
  { warn }: Reporter,
): void {
  if (turn)
    warn(
      `The points and boxes of ${sensor?.id} are turned to be level${format === 'kitti-object' ? ' and to face the camera' : ''}, as detectors expect.`,
    );
  if (format === 'kitti-object' && !camera && chosen === undefined)
    warn(
      `${sensor?.id} has no camera, so a stand-in with black images looks ahead. The format openpcdet has boxes all round.`,
    );
}

function noteMarks(frames: LabelFrame[], { format, labels = 'working' }: Choices, { warn }: Reporter): void {
  if (!holdsBoxes(format) || labels !== 'working') return;
  for (const mark of MARKS)
    if (!WRITERS[format].marks?.includes(mark) && frames.some(({ objects }) => objects.some(({ box }) => box[mark])))
      warn(`Boxes marked "${mark}" go out like any other, since ${format} has no place for that.`);
}

/** A model's flow is found only when it is asked for, and by then the model may be gone. */
async function withObtainableFlow(index: RunIndex, { warn }: Reporter): Promise<RunIndex> {
  const { flow, flowSource, detector } = index.settings;
  if (!flow || flowSource !== 'detector' || (await isModelOf(index, detector))) return index;
  warn(`The scene flow is left out, since the model that the run used is no longer at ${detector}.`);
  return { ...index, settings: { ...index.settings, flow: false } };
}

export async function planOf(project: Project, choices: Choices, planning: Planning): Promise<Plan> {
  const [{ index, displaced, recording }, { format }, writer] = [project, choices, WRITERS[choices.format]];
  if (!index) throw new InputError(`${project.path}: has no labels yet. Run it first.`);
  if (displaced && format !== 'grids') planning.warn(displaced);
  const obtainable = format === 'grids' ? await withObtainableFlow(index, planning) : index;
  const source = sourceOf(project, obtainable, () => planning.scene(project));
  const viewpoint = await viewpointOf(project, source, choices, writer);
  const { agents, sensor } = viewpoint;
  noteViewpoint(viewpoint, choices, planning);

  const stored = tracksOf(project, choices);
  const tracks = chosenTracks(stored, choices, (sensor ?? source.agents[0]).id);
  const times = index.frames.map(({ time }) => time);
  const [all, period] = [framesOf(times, agents, sensor), usualStep(times)];
  const chosen = chosenFrames(writer.frames?.(all) ?? all, choices, times[0]);
  if (chosen.length === 0) {
    const [first, last] = [all[0], all[all.length - 1]].map(({ time }) => (time - times[0]).toFixed(1));
    throw new InputError(
      `${project.path}: has no frame in that span of time. Its frames are from ${first} to ${last} s.`,
    );
  }
  const step = Math.ceil(chosen.length / (planning.mostFrames ?? Infinity)) || 1;
  const looked = chosen.filter((_, i) => i % step === step >> 1);
  const placed = withinRange(filled(looked, tracks, period, sensor), viewpoint, choices);
  const frames = await withEnoughPoints(placed, viewpoint, source, choices, planning);

  const kept = frames.map((frame) => ({ ...frame, objects: writer.limit?.kept(frame, viewpoint) ?? frame.objects }));
  const refused = frames.map((frame, i) => ({
    ...frame,
    objects: frame.objects
      .filter((object) => writer.limit && !kept[i].objects.includes(object))
      .map(({ track, box }) => ({ track, box: toWorld(box, sensor) })),
  }));
  // A training set is of one agent's scans, and nobody misses the others' frames in it.
  const isPartial =
    sensor && holdsBoxes(format) && EXPORT_FORMATS[format].inSensorFrame !== 'scans' && !planning.mostFrames;
  const gaps = isPartial
    ? chosenFrames(framesOf(times, agents), choices, times[0]).filter(({ time }) => !isCovered(sensor, time))
    : [];
  const quietly = { ...planning, progress: () => planning.progress(1) };
  const beyond = await withEnoughPoints(
    withinRange(filled(gaps, tracks, period), { agents }, choices),
    {},
    source,
    choices,
    quietly,
  );

  const fate = writer.keepsRest ? `are in ${OTHER_FRAMES}` : 'are left out';
  const [unseen, unfit] = [beyond, refused].map(
    (some) => boxCount(some) > 0 && counted(step * boxCount(some), 'box', 'boxes'),
  );
  if (unseen) planning.warn(`The frames in which ${sensor?.id} has no scan hold ${unseen}, which ${fate}.`);
  if (unfit) planning.warn(`${step > 1 ? 'About ' : ''}${unfit} ${writer.limit?.others} ${fate}.`);
  noteMarks(kept, choices, planning);
  const { entries, ...labels } = named(kept, tracks, writer);
  if (holdsBoxes(format) && entries.length === 0 && stored.length > 0) planning.warn('These choices leave no box.');
  return {
    ...{ ...viewpoint, ...labels, choices, source, recordingPath: recording.path, frameCount: chosen.length },
    classes: new Map(stored.map((track) => [track.id, track.class])),
    provenance: { ...provenanceOf(project, choices, viewpoint, all), tracks: entries },
    rest: writer.keepsRest
      ? named(
          [...beyond, ...refused].sort((a, b) => a.time - b.time),
          tracks,
        ).tracks
      : [],
  };
}
