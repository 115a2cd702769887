import type { TrainingRequest } from '../../src-shared/api/training';
import { api } from '../state/api';
import { app } from '../state/app.svelte';
import { questions } from '../state/question.svelte';

/** Starts or resumes a training, and asks before it replaces a file. */
export async function startTraining(request: TrainingRequest): Promise<void> {
  await app.review?.labels.settled();
  const { exists } = await api.call('training/start', request);
  if (exists === undefined) return;
  const question = {
    title: 'Replace it?',
    text: `${exists} exists already. It is replaced when the training ends, which cannot be undone.`,
    decline: 'Keep it',
    agree: 'Replace',
  };
  if (await questions.ask(question)) await api.call('training/start', { ...request, replace: true });
}
