/** The entry of the thread that `assessInThread` starts. It answers one question, and knows no SQLite. */
import { once } from 'node:events';
import { MessageChannel, parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { isInputError, messageOf } from '../../src-shared/errors';
import type { Scope } from '../../src-shared/metrics/matching';
import type { Box } from '../../src-shared/model/labels';
import type { Progress } from '../../src-shared/model/run';
import { assess, type Assessment, type Hindrance, type Question } from './assessment';
import { unpackLabels, type StoredLabels } from './stored-labels';
import type { Setting } from './viewpoint';

export interface ScorerInput extends Pick<Setting, 'agents' | 'observers'> {
  question: Question<StoredLabels>;
  scopes: readonly Scope[];
}

export type ScorerMessage =
  | { type: 'progress'; progress: Progress }
  /** The answer goes to `port`. */
  | { type: 'visibility'; agent: number; boxes: Box[]; port: MessagePort }
  | { type: 'answer'; answer: Assessment | Hindrance }
  | { type: 'failure'; message: string; badInput: boolean };

const send = (message: ScorerMessage, ...ports: MessagePort[]): void => parentPort?.postMessage(message, ports);

async function visibility(agent: number, boxes: Box[]): Promise<boolean[]> {
  const { port1, port2 } = new MessageChannel();
  send({ type: 'visibility', agent, boxes, port: port2 }, port2);
  const [seen] = await once(port1, 'message');
  port1.close();
  return seen;
}

const { question, scopes, ...setting } = workerData as ScorerInput;
const [predictions, reference] = [question.predictions, question.reference].map(unpackLabels);
const onProgress = (progress: Progress): void => send({ type: 'progress', progress });
assess({ ...question, predictions, reference }, scopes, { ...setting, visibility, onProgress }).then(
  (answer) => send({ type: 'answer', answer }),
  (error) => send({ type: 'failure', message: messageOf(error), badInput: isInputError(error) }),
);
