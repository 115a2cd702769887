import { InputError } from '../src-shared/errors';
import type { Choice } from '../src-shared/api/recordings';

const MOST_LISTED = 20;

/** A path that could mean several things. The app offers the choices; the message lists them for the command line. */
export class ChoiceError extends InputError {
  constructor(
    path: string,
    /** What there are several of, as in "has 3 recordings". */
    readonly question: string,
    readonly choices: Choice[],
  ) {
    const lines = choices.slice(0, MOST_LISTED).map((choice) => `\n  ${choice.path}`);
    const more = choices.length > MOST_LISTED ? `\n  and ${choices.length - MOST_LISTED} more` : '';
    super(`${path}: ${question}. Open one of:${lines.join('')}${more}`);
  }
}

/** A path with what is chosen within it: `drive.mcap#/points,/odom`. */
export function withChoices(path: string, choices: readonly string[]): string {
  return choices.length ? `${path}#${choices.join(',')}` : path;
}
