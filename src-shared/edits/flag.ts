import type { Box } from '../model/labels';
import type { TimeRange } from './range';

/** Each kind of flag, with its name in a list. */
export const FLAG_NAMES = {
  continues: 'Points go on',
  empty: 'Seen empty',
  outside: 'Points outside',
  direction: 'Wrong way',
  overlap: 'Overlap',
  heading: 'Heading jumps',
  jump: 'Position jumps',
  size: 'Odd size',
  gap: 'Gap',
  uncovered: 'Motion with no track',
};

/** Something that a reviewer should look at. */
export interface Flag {
  kind: keyof typeof FLAG_NAMES;
  message: string;
  /** Where and when. */
  box: Box;
  /** The tracks concerned: none for motion that no track covers, two for an overlap. */
  tracks: string[];
  /** The frames that are wrong, where the check can tell. */
  range?: TimeRange;
}
