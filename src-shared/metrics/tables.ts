import { counted } from '../wording';
import type { Part } from './breakdown';
import type { Evaluation } from './evaluation';
import type { Matching, Scope } from './matching';
import type { Mistake } from './mistakes';
import type { Figure } from './score';

/** Figures in words, alike in the terminal, the window and the report. */
export interface Reading {
  label: string;
  value: string;
  /** What it means. */
  hint: string;
}

export interface Table {
  title: string;
  columns: string[];
  rows: string[][];
}

export const SCOPE_NAMES: Record<Scope, string> = { moving: 'Moving objects', all: 'All objects' };
export const MISTAKE_NAMES: Record<Mistake['kind'], string> = { missed: 'Missed', false: 'False', switch: 'Switched' };

const NO_FIGURE = '–';

const shown = (figure: Figure, digits = 3, unit = ''): string =>
  figure === null ? NO_FIGURE : `${figure.toFixed(digits)}${unit}`;
const whole = (count: number): string => count.toLocaleString('en');
const reading = (label: string, value: string, hint: string): Reading => ({ label, value, hint });

/** With nothing to find, a rate of 0 would be no verdict on the predictions. */
export const hasReference = ({ tp, fn }: Pick<Part, 'tp' | 'fn'>): boolean => tp + fn > 0;

export function matchingInWords({ match, gate }: Matching): string {
  return match === 'iou' ? `bird's-eye IoU of ${gate} or more` : `centres within ${gate} m`;
}

/** What stands in for the figures of a scope in which the reference has nothing. */
export function nothingToFind({ score: { fp } }: Evaluation): string {
  const predicted = fp > 0 ? `, yet ${counted(fp, 'predicted box', 'predicted boxes')} did` : '';
  return `No reference object that counts moves${predicted}. Look at all objects instead.`;
}

export function headline({ score, tracking }: Evaluation): Reading[] {
  return [
    reading('F1', shown(score.f1), 'The harmonic mean of precision and recall'),
    reading('Precision', shown(score.precision), 'The share of predicted boxes that are right'),
    reading('Recall', shown(score.recall), 'The share of reference boxes that were found'),
    reading('HOTA', shown(tracking.hota), 'Detection, identity and placement in one figure'),
  ];
}

export function readingGroups(evaluation: Evaluation, { match }: Matching): { title: string; readings: Reading[] }[] {
  const { score, tracking, detection } = evaluation;
  const { mostlyTracked, partlyTracked, mostlyLost } = tracking;
  const boxes = [
    reading('True positives', whole(score.tp), 'Reference boxes that were found'),
    reading('False positives', whole(score.fp), 'Predicted boxes that pair with nothing'),
    reading('False negatives', whole(score.fn), 'Reference boxes that were missed'),
    reading('F1 at IoU 0.5', shown(score.f1Iou50), "Counts only pairs whose bird's-eye IoU is 0.5 or more"),
    reading('AP', shown(detection.ap), 'Average precision at 0.5, 1, 2 and 4 m, whatever the class'),
    reading('mAP', shown(detection.map), 'The mean of the classes’ AP; the class must be right too'),
  ];
  const tracks = [
    reading('MOTA', shown(tracking.mota), '1 − (missed + false + switches) / reference boxes'),
    match === 'iou'
      ? reading('MOTP', shown(tracking.motp), 'Mean 1 − IoU of tracked boxes; lower is better')
      : reading('MOTP', shown(tracking.motp, 3, ' m'), 'Mean distance of tracked boxes; lower is better'),
    reading('IDF1', shown(score.idf1), 'F1 when each object may keep only one predicted track'),
    reading('Identity switches', whole(tracking.idSwitches), 'Times that an object passed to another track'),
    reading('Fragmentations', whole(tracking.fragmentations), 'Times that an object was lost and found again'),
    reading(
      'Mostly tracked',
      `${mostlyTracked} of ${mostlyTracked + partlyTracked + mostlyLost}`,
      'Objects found 80 % of the time',
    ),
  ];
  const errors = [
    reading(
      'Class accuracy',
      shown(score.classAccuracy),
      'The share in the right class; a van counts as a car, a bus as a truck, a motorcycle as a cyclist',
    ),
    reading(
      'Heading accuracy',
      shown(score.headingAccuracy),
      'The share of cars, vans, trucks and buses that point within 30° of the reference',
    ),
    reading('Translation error', shown(detection.ate, 3, ' m'), 'ATE: mean distance between centres'),
    reading('Scale error', shown(detection.ase), 'ASE: mean 1 − IoU once place and heading agree'),
    reading('Orientation error', shown(detection.aoe, 1, '°'), 'AOE: mean difference in heading'),
    reading('Velocity error', shown(detection.ave, 3, ' m/s'), 'AVE: mean difference in velocity'),
    reading('Velocity RMSE', shown(score.velocityRmse, 3, ' m/s'), 'Root of the mean squared difference in velocity'),
  ];
  return [
    { title: 'Boxes', readings: boxes },
    { title: 'Tracks', readings: tracks },
    { title: 'True positives', readings: errors },
  ];
}

const PART_COLUMNS = ['Found', 'False', 'Missed', 'Precision', 'Recall', 'F1', 'ATE m', 'ASE', 'AOE °', 'AVE m/s'];

function partCells(part: Part): string[] {
  const rates = [part.precision, part.recall, part.f1].map((rate) => shown(hasReference(part) ? rate : null));
  const errors = [shown(part.ate, 2), shown(part.ase, 2), shown(part.aoe, 1), shown(part.ave, 2)];
  return [...[part.tp, part.fp, part.fn].map(whole), ...rates, ...errors];
}

export function breakdownTables({ byClass, byRange }: Evaluation): Table[] {
  return [
    {
      title: 'By class',
      columns: ['Class', ...PART_COLUMNS, 'AP'],
      rows: byClass.map((part) => [part.class, ...partCells(part), shown(part.ap)]),
    },
    {
      title: 'By range',
      columns: ['Range', ...PART_COLUMNS],
      rows: byRange.map(({ from, to, ...part }) => [
        to === null ? `${from} m and more` : `${from}–${to} m`,
        ...partCells(part),
      ]),
    },
  ];
}

export function unseenInWords({ unseen }: Evaluation, agent: string): string | undefined {
  if (!unseen) return undefined;
  const objects = counted(new Set(unseen.objects.map(({ track }) => track)).size, 'object');
  return (
    `Not counted, as ${agent} did not see them: ${counted(unseen.onlyOthers, 'box', 'boxes')} of ${objects} that only ` +
    `other agents saw (${whole(unseen.predicted)} predicted all the same), and ${whole(unseen.nobody)} that nobody saw.`
  );
}

/** Seconds since `origin`. */
export function spanInWords({ start, end }: { start: number; end: number }, origin: number): string {
  const [from, to] = [start, end].map((time) => Math.max(0, time - origin).toFixed(1));
  return from === to ? `${from} s` : `${from}–${to} s`;
}
