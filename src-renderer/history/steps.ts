import type { HistoryStep } from '../../src-shared/api/labels';
import { api } from '../state/api';
import { app } from '../state/app.svelte';
import { messages } from '../state/messages.svelte';

/** Goes to where the step made a difference, in the labels as they are now. */
export async function showStep({ id, description }: HistoryStep): Promise<void> {
  const place = await api.call('labels/stepPlace', { step: id });
  const { review } = app;
  if (!place || !review) return messages.show(`“${description}” has no place in the scene.`);
  app.tab = 'review';
  if (place.set === 'working' || place.set === 'reference') review.switchTo(place.set);
  review.pointOut(place.box, description, place.set === review.set ? place.tracks : []);
}
