/** Plays a reviewer on each recording, or on those that the command line names. See docs/review-effort.md. */
import { join } from 'node:path';
import { junction } from '../src-worker/simulator';
import { each, label, openCase, printTable, REAL_RECORDINGS, simulatedCase } from './labelling';
import { draw, review } from './review/play';

const data = process.env.GRIDTRUTH_RECORDINGS;
if (!data) console.error('GRIDTRUTH_RECORDINGS is not set, so only the demo is reviewed.');
const known = data ? REAL_RECORDINGS : ['demo'];
const names = process.argv.length > 2 ? process.argv.slice(2) : known;

const columns = await each(names, async (name) => {
  const labelled = await label(
    await (name === 'demo' ? simulatedCase(junction({})) : openCase(join(data ?? '', name))),
  );
  return { review: await review(name, labelled), draw: await draw(labelled) };
});

for (const [part, title] of [
  ['review', 'F1 (edits, looks)'],
  ['draw', "Drawn boxes (without the run's tracks)"],
] as const) {
  const rows = Object.keys(columns[0][part]).map((row) => [row, ...columns.map((column) => column[part][row])]);
  printTable(title, [['', ...names], ...rows]);
}
