import { LEAST_RETURNS } from '../../src-shared/edits/hidden';
import { goToBestPicture } from '../camera/best-picture';
import { layout } from '../layout/layout.svelte';
import * as candidates from '../queue/candidates';
import { confirm, FINDING, stepList } from '../queue/commands';
import { REMARKS } from '../remarks/commands';
import { COLOURINGS } from '../scene/point-colours';
import { flyToTrack, overview } from '../space/flights';
import { input } from '../state/input.svelte';
import type { Review } from '../state/review.svelte';
import { setRangeEnd } from '../timeline/range';
import * as actions from './actions';
import * as copies from './copies';
import { useToolByKey } from './create';
import * as navigation from './navigation';
import * as sizes from './sizes';
import * as stretches from './stretches';

export interface Command {
  label: string;
  /** As `keyName` spells them. With none, the command is found in the palette only. */
  keys: string[];
  /** Its lines in the palette, by `index`, if it does several things. */
  variants?(review: Review): string[];
  /** Whether holding the key repeats it. */
  repeats?: boolean;
  /** Whether it opens a dialog or a field, which the next keys are meant for. */
  opens?: boolean;
  /** `index` says which of its keys was pressed. */
  run(review: Review, index: number): unknown;
}

const sign = (index: number): 1 | -1 => (index % 2 === 0 ? -1 : 1);

function remove(review: Review, goOn: boolean): unknown {
  if (review.candidate) return candidates.dismissAndNext(review, review.candidate);
  return review.range ? stretches.removeWithin(review, review.range) : actions.remove(review, goOn);
}

const TIME = {
  play: { label: 'Play or pause', keys: ['Space'], run: ({ playhead }) => playhead.toggle() },
  step: {
    label: 'One frame back, on',
    keys: ['←', '→'],
    variants: () => ['One frame back', 'One frame on'],
    repeats: true,
    run: ({ playhead }, i) => playhead.go(playhead.frame + sign(i)),
  },
  leap: {
    label: 'Ten frames',
    keys: ['Shift+←', 'Shift+→'],
    variants: () => ['Ten frames back', 'Ten frames on'],
    repeats: true,
    run: ({ playhead }, i) => playhead.go(playhead.frame + 10 * sign(i)),
  },
  ends: {
    label: 'Ends of the track',
    keys: ['Home', 'End'],
    variants: () => ['Go to the track’s first frame', 'Go to the track’s last frame'],
    run: (review, i) => navigation.goToEnd(review, i ? 'last' : 'first'),
  },
  keyframes: {
    label: 'Previous, next keyframe',
    keys: [',', '.'],
    variants: () => ['Previous keyframe', 'Next keyframe'],
    run: (review, i) => navigation.stepKeyframe(review, sign(i)),
  },
  bestPicture: { label: 'The track’s best picture', keys: ['J'], run: goToBestPicture },
} satisfies Record<string, Command>;

const VIEW = {
  zoom: {
    label: 'Zoom out, in',
    keys: ['-', '+', '='],
    variants: () => ['Zoom out', 'Zoom in'],
    repeats: true,
    run: ({ viewport }, i) => viewport.zoom(i ? 1.4 : 1 / 1.4),
  },
  pan: {
    label: 'Pan',
    keys: ['Alt+←', 'Alt+→', 'Alt+↓', 'Alt+↑'],
    variants: () => ['Pan left', 'Pan right', 'Pan down', 'Pan up'],
    repeats: true,
    run: (review, i) => navigation.panView(review, i < 2 ? sign(i) : 0, i < 2 ? 0 : sign(i)),
  },
  fitView: { label: 'Show everything', keys: ['0'], run: navigation.fitView },
  follow: {
    label: 'Follow the selected track',
    keys: ['L'],
    run: (review) => (review.following = review.following === 'track' ? undefined : 'track'),
  },
  flyTo: { label: 'Fly to the selected track in 3D', keys: ['Shift+L'], run: flyToTrack },
  overview: { label: 'Overview in 3D', keys: ['H'], run: overview },
  colours: {
    label: 'Colour the points otherwise',
    keys: ['I'],
    run({ view }) {
      const next = COLOURINGS.findIndex(({ value }) => value === view.pointColours) + 1;
      view.pointColours = COLOURINGS[next % COLOURINGS.length].value;
    },
  },
  fill: { label: 'Fill the window with a view', keys: ['Z'], run: () => layout.toggleFill() },
  gather: { label: 'Its points from all frames', keys: ['G'], run: ({ view }) => (view.gathered = !view.gathered) },
} satisfies Record<string, Command>;

const QUEUE = {
  accept: {
    label: 'Accept and go to the next',
    keys: ['Enter'],
    run: (review) => (review.tool === 'select' ? confirm(review) : useToolByKey(review)),
  },
  reopen: {
    label: 'Take the acceptance back',
    keys: ['Shift+Enter'],
    run: (review) => (review.candidate ? candidates.adoptAndStay(review, review.candidate) : actions.reopen(review)),
  },
  remove: {
    label: 'Delete and go to the next',
    keys: ['Del'],
    run: (review) => remove(review, true),
  },
  removeHere: { label: 'Delete and stay here', keys: ['Shift+Del'], run: (review) => remove(review, false) },
  queue: {
    label: 'Previous, next track',
    keys: ['↑', '↓'],
    variants: () => ['Previous track', 'Next track'],
    repeats: true,
    run: (review, i) => stepList(review, sign(i)),
  },
  several: {
    label: 'Select several',
    keys: ['Shift+↑', 'Shift+↓'],
    variants: () => ['Select the previous track too', 'Select the next track too'],
    run: (review, i) => navigation.stepQueue(review, sign(i), true),
  },
  rest: {
    label: 'Select the rest of the queue',
    keys: ['Shift+End'],
    run: (review) => navigation.selectThrough(review, review.queue.length - 1),
  },
  all: { label: 'Select all in view', keys: ['Ctrl+A'], run: actions.selectAllInView },
  escape: { label: 'Cancel, or deselect', keys: ['Esc'], run: navigation.escape },
} satisfies Record<string, Command>;

const BOX = {
  flip: { label: 'Flip the heading', keys: ['R'], run: actions.flip },
  fit: { label: 'Fit to the points', keys: ['F'], run: (review) => sizes.fitToPoints(review, true) },
  fitSize: { label: 'Fit the size too', keys: ['Shift+F'], run: (review) => sizes.fitToPoints(review, false) },
  fitGathered: { label: 'Fit to the points of all frames', keys: ['Shift+G'], run: sizes.fitToGathered },
  usualSize: { label: 'Give it the class’s usual size', keys: ['Shift+U'], run: sizes.setUsualSize },
  copy: { label: 'Copy the box', keys: ['Ctrl+C'], run: copies.copyBox },
  paste: { label: 'Paste the box', keys: ['Ctrl+V'], run: copies.pasteBox },
  pasteSize: { label: 'Paste only its size', keys: ['Ctrl+Shift+V'], run: copies.pasteSize },
  keyframe: { label: 'Set or release a keyframe', keys: ['K'], run: actions.toggleKeyframe },
} satisfies Record<string, Command>;

const TRACK = {
  split: { label: 'Split at this frame', keys: ['X'], run: actions.split },
  merge: { label: 'Merge, or find a track to merge with', keys: ['M'], run: actions.merge },
  trimStart: { label: 'Start at this frame', keys: ['['], run: (review) => actions.trim(review, 'before') },
  trimEnd: { label: 'End at this frame', keys: [']'], run: (review) => actions.trim(review, 'after') },
  extend: { label: 'Extend, and fill gaps', keys: ['T'], run: actions.extend },
  removeHidden: {
    label: 'Delete hidden boxes',
    keys: [],
    variants: () =>
      LEAST_RETURNS.map(
        (least) => `Delete hidden boxes: those with ${least > 1 ? `fewer than ${least}` : 'no'} returns`,
      ),
    run: (review, i) => stretches.removeHidden(review, LEAST_RETURNS[i]),
  },
  duplicate: { label: 'Duplicate', keys: ['Ctrl+D'], run: copies.duplicate },
  motion: {
    label: 'Static or dynamic',
    keys: ['P'],
    run: (review) =>
      actions.setMotion(review, review.selected.some(({ motion }) => motion === 'static') ? 'dynamic' : 'static'),
  },
  class: {
    label: 'Set the class',
    keys: [...'123456789'],
    variants: ({ labels }) => labels.classes.map((name) => `Set the class: ${name}`),
    run(review, i) {
      const name = review.labels.classes.at(i);
      if (name && review.candidate) candidates.adoptAndNext(review, review.candidate, name);
      else if (name) actions.setClass(review, name);
    },
  },
} satisfies Record<string, Command>;

const RANGE = {
  rangeEnds: {
    label: 'Start, end it at this frame',
    keys: ['{', '}'],
    variants: () => ['Start the range at this frame', 'End the range at this frame'],
    run: (review, i) => setRangeEnd(review, i ? 'end' : 'start'),
  },
  trackAgain: { label: 'Track again from this box', keys: ['Shift+T'], run: stretches.trackAgain },
  interpolate: { label: 'Interpolate between keyframes', keys: ['Shift+K'], run: stretches.interpolate },
  holdStill: { label: 'Hold still; with no range, park', keys: ['Shift+P'], run: stretches.holdStill },
} satisfies Record<string, Command>;

const TOOLS = {
  select: { label: 'Select', keys: ['V'], run: (review) => navigation.takeTool(review, 'select') },
  draw: { label: 'Draw a box', keys: ['B'], run: (review) => navigation.takeTool(review, 'draw') },
  parked: { label: 'Draw as parked', keys: ['Shift+B'], run: (review) => navigation.takeTool(review, 'parked') },
  cluster: { label: 'Track a cluster', keys: ['C'], run: (review) => navigation.takeTool(review, 'cluster') },
  region: { label: 'Draw a region', keys: ['O'], run: (review) => navigation.takeTool(review, 'region') },
} satisfies Record<string, Command>;

export const COMMAND_GROUPS: Record<string, Record<string, Command>> = {
  Review: QUEUE,
  'Find what is missing': FINDING,
  Time: TIME,
  Box: BOX,
  Track: TRACK,
  Range: RANGE,
  'Remarks and approval': REMARKS,
  Tools: TOOLS,
  View: VIEW,
};

const ALL = { ...TIME, ...VIEW, ...QUEUE, ...FINDING, ...BOX, ...TRACK, ...RANGE, ...REMARKS, ...TOOLS };

export type CommandName = keyof typeof ALL;

/** All that a key or a button does in the Review tab. */
export const COMMANDS: Record<CommandName, Command> = ALL;

/** In its turn, unless it only changes how things are seen. */
export function runCommand(review: Review, command: Command, index: number): void {
  if (Object.values<Command>(VIEW).includes(command)) command.run(review, index);
  else if (command.opens) input.open(() => command.run(review, index));
  else input.run(() => command.run(review, index));
}

/** The tooltip and the click of a button that stands for a command. */
export function asButton(review: Review, name: CommandName, index = 0): { title: string; onclick: () => void } {
  const command = COMMANDS[name];
  const key = command.keys.at(index);
  return {
    title: key ? `${command.label} (${key})` : command.label,
    onclick: () => runCommand(review, command, index),
  };
}
