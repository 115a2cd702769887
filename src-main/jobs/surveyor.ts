/** The entry of the thread that surveys one large bag. */
import { parentPort, workerData } from 'node:worker_threads';
import { survey, type BagContents } from '../../src-formats/bags/survey';
import { messageOf } from '../../src-shared/errors';

export type SurveyorMessage = { share: number } | { contents: BagContents } | { fault: string };

const send = (message: SurveyorMessage): void => parentPort?.postMessage(message);

let reported = -1;
function onProgress(share: number): void {
  if (share - reported >= 0.005) send({ share: (reported = share) });
}

survey(workerData as string, onProgress).then(
  (contents) => send({ contents }),
  (error) => send({ fault: messageOf(error) }),
);
