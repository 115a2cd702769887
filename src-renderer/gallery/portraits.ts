import type { Crop } from '../../src-shared/camera/choice';
import { bareBox } from '../../src-shared/edits/boxes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';
import type { Review } from '../state/review.svelte';

export interface Portrait {
  /** Gathered in the track's own frame. */
  points: ScenePoints;
  crop?: Crop;
}

/** Frames that are gathered, since each costs a scan; metres around the box; points. */
const FRAMES = 12;
const MARGIN = 0.8;
const LIMIT = 5000;

/** The best seen box of each stretch of the track, so that the object shows from all the sides that were seen. */
function tellingBoxes({ boxes }: Track): Box[] {
  const stretch = Math.ceil(boxes.length / FRAMES);
  return Array.from({ length: Math.ceil(boxes.length / stretch) }, (_, i) =>
    boxes
      .slice(i * stretch, (i + 1) * stretch)
      .reduce((best, box) => ((box.points ?? 0) > (best.points ?? 0) ? box : best)),
  ).map(bareBox);
}

/** Loads one portrait at a time, so that an edit is never saved behind a screenful of them. */
export class Portraits {
  private turn: Promise<unknown> = Promise.resolve();
  private readonly known = new WeakMap<Track['boxes'], Portrait>();

  constructor(private readonly review: Review) {}

  /** Undefined if it is no longer wanted when its turn comes. */
  async load(track: Track, isWanted: () => boolean): Promise<Portrait | undefined> {
    const known = this.known.get(track.boxes);
    if (known) return known;
    const portrait = this.turn.then(() => (isWanted() ? this.fetch(track) : undefined));
    this.turn = portrait.catch(() => undefined);
    return portrait;
  }

  private async fetch(track: Track): Promise<Portrait> {
    const { source, cameras } = this.review;
    const [points, crop] = await Promise.all([
      source.ask('scene/pointsInBoxes', { boxes: tellingBoxes(track), margin: MARGIN, limit: LIMIT }),
      cameras.bestCrop(track),
    ]);
    this.known.set(track.boxes, { points, crop });
    return { points, crop };
  }
}
