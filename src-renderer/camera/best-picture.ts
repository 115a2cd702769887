import { InputError } from '../../src-shared/errors';
import { layout } from '../layout/layout.svelte';
import type { Review } from '../state/review.svelte';

export async function goToBestPicture(review: Review): Promise<void> {
  const { inspected: track, cameras, view } = review;
  await cameras.listed;
  if (cameras.rigs.length === 0) throw new InputError('The recording has no cameras.');
  if (!track) throw new InputError('Select a track first.');
  const crop = await cameras.bestCrop(track);
  if (!crop) throw new InputError(`No camera sees track ${track.id}.`);
  if (review.inspected?.id !== track.id) return;
  cameras.inView = crop.shot.rig;
  if (view.camera.pinned !== crop.shot.rig.name) view.camera.pinned = '';
  if (layout.folded.camera) layout.fold('camera', false);
  if (review.candidate) review.playhead.goToTime(crop.shot.frameTime);
  else review.open(track, false, crop.shot.frameTime);
}
