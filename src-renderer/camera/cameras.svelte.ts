import { LRUCache } from 'lru-cache';
import type { Timeline } from '../../src-shared/api/project';
import { bestCrop, cropsAt, type Crop, type Rig, type Shot, type Surroundings } from '../../src-shared/camera/choice';
import { alignedPath } from '../../src-shared/camera/images';
import type { Point2 } from '../../src-shared/geometry/planar';
import type { Track } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';
import { nearestInTime } from '../../src-shared/timeline';
import { boundsOf, roundedOut } from '../scene/grid-view';
import { api } from '../state/api';
import type { Tracks } from '../state/labels.svelte';
import { attempt } from '../state/messages.svelte';
import type { SceneSource } from '../state/scene-source.svelte';

/** An image, or why there is none. */
export type Picture = ImageBitmap | string;

/** Enough for the strip and a second of playback: 200 MB of full HD. */
const PICTURES_KEPT = 24;
const MOST_POINTS = 40_000;
/** The camera in view is kept while its score is this share of the best, so that two alike do not take turns. */
const LOYALTY = 0.7;

async function fetchPicture({ rig, image }: Shot): Promise<Picture> {
  const reply = await api.call('cameras/image', { agent: rig.agent.number, camera: rig.number, image });
  if ('problem' in reply) return reply.problem;
  return createImageBitmap(new Blob([reply.bytes as Uint8Array<ArrayBuffer>])).catch(() => `${reply.path}: is damaged`);
}

/** The cameras of all of a run's agents, and their pictures. */
export class Cameras {
  rigs = $state.raw<Rig[]>([]);
  /** Resolves when `rigs` is known. */
  readonly listed: Promise<unknown>;
  /** The one that the camera view shows, or is about to. */
  inView?: Rig;

  private readonly pictures = new LRUCache<string, Promise<Picture>>({ max: PICTURES_KEPT });

  constructor(
    private readonly timeline: Required<Timeline>,
    private readonly source: SceneSource,
    private readonly tracks: () => Tracks,
  ) {
    this.listed = attempt(() => this.list());
  }

  picture(shot: Shot): Promise<Picture> {
    const key = `${shot.rig.name} ${shot.image}`;
    const picture = this.pictures.get(key) ?? fetchPicture(shot);
    this.pictures.set(key, picture);
    // A file may come back, as when a drive is plugged in again.
    const forget = (): boolean => this.pictures.delete(key);
    picture.then((result) => typeof result === 'string' && forget(), forget);
    return picture;
  }

  /** In the camera that shows it best at a frame's time. */
  async cropAt(track: Track, time: number, preferred?: Rig): Promise<Crop | undefined> {
    const crops = await cropsAt(this.rigs, track, time, this.surroundings());
    return crops.find(({ shot, score }) => shot.rig === preferred && score >= LOYALTY * crops[0].score) ?? crops[0];
  }

  /** In the camera and the frame that show it best. The track need not be of the set in view. */
  async bestCrop(track: Track): Promise<Crop | undefined> {
    await this.listed;
    return bestCrop(this.rigs, track, this.surroundings());
  }

  /** Of the frame nearest to `time`, in an area that holds these places and a few metres more. */
  pointsAround(time: number, places: Point2[], margin = 3): Promise<ScenePoints> {
    const frame = nearestInTime(this.timeline.run.frames, time);
    const bounds = roundedOut(boundsOf(places, margin), 4);
    return this.source.ask('scene/points', { first: frame, last: frame, limit: MOST_POINTS, bounds });
  }

  private surroundings(): Surroundings {
    return {
      tracks: [...this.tracks().values()],
      pointsFor: (crops) => {
        const eyes = crops.map(({ shot }) => shot.projection.centre).map(([x, y]) => ({ x, y }));
        // The pictures can be shown where the scans are gone.
        return this.pointsAround(crops[0].shot.frameTime, [crops[0].box, ...eyes]).catch(() => undefined);
      },
      canShow: async (shot) => typeof (await this.picture(shot)) !== 'string',
    };
  }

  private async list(): Promise<void> {
    const { agents, run } = this.timeline;
    const lists = await api.call('cameras/list');
    this.rigs = agents.flatMap(({ id, scans }, i) => {
      if (!lists[i]?.length) return [];
      const agent = { id, number: i, path: alignedPath(scans, i, run) };
      const prefix = agents.length > 1 ? `${id}/` : '';
      return lists[i].map((camera, number) => ({ name: prefix + camera.id, camera, number, agent }));
    });
  }
}
