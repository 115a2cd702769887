import { Presets, SingleBar } from 'cli-progress';
import type { Progress } from '../../src-shared/model/run';
import { withTimeLeft } from '../jobs/time-left';
import { note } from './output';

/** Milliseconds between the lines of one stage in a log. */
const LOG_INTERVAL = 10_000;

function timeLeft(seconds?: number): string {
  if (seconds === undefined) return '';
  return seconds < 90 ? `, ${Math.ceil(seconds)} s left` : `, ${Math.round(seconds / 60)} min left`;
}

/**
 * Shows the stage, any `detail` and the time left on standard error: as a bar on a terminal, as a line for each stage in
 * a log.
 */
export async function withProgress<T>(
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
  detail = (): string => '',
): Promise<T> {
  const format = '{bar} {percentage}% {text}';
  const bar = new SingleBar({ format, barsize: 28, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  let logged = { stage: '', at: 0 };
  const onProgress = withTimeLeft(({ stage, fraction, secondsLeft }) => {
    const text = stage + detail() + timeLeft(secondsLeft);
    if (process.stderr.isTTY) return bar.update(fraction, { text });
    if (stage === logged.stage && performance.now() - logged.at < LOG_INTERVAL) return;
    logged = { stage, at: performance.now() };
    note(`${String(Math.floor(100 * fraction)).padStart(3)}% ${text}`);
  });
  bar.start(1, 0, { text: 'Starting' });
  try {
    return await work(onProgress);
  } finally {
    bar.stop();
  }
}
