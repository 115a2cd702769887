/** Which camera shows a track best, and when. */
import { boxAt, boxBetween, endOf, INSTANT, startOf } from '../edits/boxes';
import type { CameraPath, Rect } from '../model/camera';
import type { Box, Track } from '../model/labels';
import type { ScenePoints } from '../model/scene';
import { bracket } from '../timeline';
import { imageAt, projectionOf, type Path } from './images';
import { hiddenShare } from './occlusion';
import { areaOf, type Projection } from './projection';

/** A camera on its agent. */
export interface Rig {
  /** Unique within a project. */
  name: string;
  camera: CameraPath;
  /** Its number among its agent's cameras. */
  number: number;
  agent: { id: string; number: number; path: Path };
}

/** The image of a camera that stands for a frame. */
export interface Shot {
  rig: Rig;
  image: number;
  /** The image's own, and the frame's. */
  time: number;
  frameTime: number;
  projection: Projection;
}

/** A track in a shot. */
export interface Crop {
  shot: Shot;
  /** At the image's time. */
  box: Box;
  rect: Rect;
  /** Its area in pixels, up to AMPLE, lessened for what is cut off or hidden. */
  score: number;
}

/** What may stand between a camera and a track. */
export interface Surroundings {
  tracks: Track[];
  /** The points of the frame of these crops, between their cameras and the box. */
  pointsFor(crops: Crop[]): Promise<ScenePoints | undefined>;
  /** False if the image is missing or damaged. */
  canShow(shot: Shot): Promise<boolean>;
}

/** Pixels. An object that covers more is hardly easier to name. */
const AMPLE = 200 * 200;

/** So steep that an object seen whole wins over half of it seen at more than twice the size. */
const worthOf = (share: number): number => Math.max(share, 0.05) ** 3;

/** Of a track's frames, at most this many are considered for its best picture, and this many looked into. */
const [MOST_FRAMES, MOST_TRIES] = [200, 12];

export function shotAt(rig: Rig, frameTime: number): Shot | undefined {
  const { camera, agent } = rig;
  const image = imageAt(camera, frameTime);
  if (image === undefined) return undefined;
  return {
    rig,
    image,
    time: camera.images[image].time,
    frameTime,
    projection: projectionOf(camera, image, agent.path),
  };
}

/** The track's box of the shot's frame, moved to the image's time. A vehicle's cameras do not show the vehicle. */
export function boxIn({ rig, time, frameTime }: Shot, track: Track): Box | undefined {
  const box = track.agent === rig.agent.id ? undefined : boxAt(track, frameTime);
  if (!box || Math.abs(time - frameTime) < INSTANT) return box;
  const [a, b] = bracket(track.boxes, time);
  if (a !== b) return { ...box, ...boxBetween(a, b, time) };
  return { ...box, time, x: a.x + a.vx * (time - a.time), y: a.y + a.vy * (time - a.time) };
}

/** Scored as if nothing stood in the way. */
export function cropOf(shot: Shot, track: Track): Crop | undefined {
  const box = boxIn(shot, track);
  const extent = box && shot.projection.extent(box);
  if (!extent) return undefined;
  const size = 1 / (1 / areaOf(extent.rect) + 1 / AMPLE);
  return { shot, box, rect: extent.rect, score: size * worthOf(1 - extent.truncation) };
}

function openCrops(rigs: Rig[], track: Track, time: number): Crop[] {
  return rigs.flatMap((rig) => {
    const shot = shotAt(rig, time);
    return (shot && cropOf(shot, track)) ?? [];
  });
}

function obscured(crop: Crop, track: Track, tracks: Track[], points?: ScenePoints): Crop {
  const others = tracks.flatMap((other) => (other.id !== track.id && boxIn(crop.shot, other)) || []);
  return {
    ...crop,
    score: crop.score * worthOf(1 - hiddenShare(crop.box, crop.shot.projection.centre, others, points)),
  };
}

const bestFirst = (crops: Crop[]): Crop[] => crops.sort((a, b) => b.score - a.score);

/** In each camera that has it in view at a frame's time, the best first. */
export async function cropsAt(rigs: Rig[], track: Track, time: number, around: Surroundings): Promise<Crop[]> {
  const crops = openCrops(rigs, track, time);
  if (crops.length < 2) return crops;
  const points = await around.pointsFor(crops);
  return bestFirst(crops.map((crop) => obscured(crop, track, around.tracks, points)));
}

/** Its best picture in any camera and frame. */
export async function bestCrop(rigs: Rig[], track: Track, around: Surroundings): Promise<Crop | undefined> {
  const stride = Math.ceil(track.boxes.length / MOST_FRAMES);
  const open = track.boxes.flatMap(({ time }, i) => (i % stride ? [] : openCrops(rigs, track, time)));
  // Reading a frame's points takes a while, so the tries are spread out: neighbouring frames are hidden alike.
  const apart = Math.max(0.3, (endOf(track) - startOf(track)) / MOST_TRIES);
  const tried: Crop[] = [];
  for (const crop of bestFirst(open.map((each) => obscured(each, track, around.tracks)))) {
    if (tried.length === MOST_TRIES || tried.some(({ score }) => score >= crop.score)) break;
    if (tried.some(({ shot }) => shot.rig === crop.shot.rig && Math.abs(shot.time - crop.shot.time) < apart)) continue;
    const [points, canBeShown] = await Promise.all([around.pointsFor([crop]), around.canShow(crop.shot)]);
    const whole = cropOf(crop.shot, track) ?? crop;
    tried.push(canBeShown ? obscured(whole, track, around.tracks, points) : { ...crop, score: 0 });
  }
  return bestFirst(tried)[0];
}
