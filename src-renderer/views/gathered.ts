import { bareBox } from '../../src-shared/edits/boxes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';
import type { SceneSource } from '../state/scene-source.svelte';

/** Boxes whose points are gathered, spread over the track: more add little, and each costs a scan. */
const BOXES = 40;
/** Metres around each box, so that a box that is too small shows as such. */
const MARGIN = 1;
const LIMIT = 30_000;

function spreadBoxes({ boxes }: Track): Box[] {
  const stride = Math.ceil(boxes.length / BOXES);
  return boxes.filter((_, i) => i % stride === 0).map(bareBox);
}

/**
 * For a component as it starts: the points of a track's frames, gathered in its own frame (x ahead, y left, z up from
 * the box's centre). Undefined until those of this very track have come.
 */
export function watchGathered(source: SceneSource, track: () => Track | undefined): () => ScenePoints | undefined {
  const gathered = source.watch(
    () => {
      const wanted = track();
      return wanted && { id: wanted.id, boxes: spreadBoxes(wanted) };
    },
    ({ boxes }) => source.ask('scene/pointsInBoxes', { boxes, margin: MARGIN, limit: LIMIT }),
  );
  return () => (gathered.current?.query.id === track()?.id ? gathered.current?.value : undefined);
}
