import { SCOPES } from '../../src-shared/metrics/matching';
import * as words from '../../src-shared/metrics/tables';
import { table } from '../commands/output';
import type { Assessment } from './assessment';
import { questionInWords } from './wording';

/** A name from a file could otherwise break a row, or steer the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

/** Both scopes side by side, then each by class and by range. */
export function evaluationText(assessment: Assessment): string {
  const scopes = { moving: assessment.scopes.moving.evaluation, all: assessment.scopes.all.evaluation };
  const shown = SCOPES.filter((scope) => words.hasReference(scopes[scope].score));
  const columns = shown.map((scope) => [
    ...words.headline(scopes[scope]),
    ...words.readingGroups(scopes[scope], assessment.matching).flatMap(({ readings }) => readings),
  ]);
  const figures = columns[0].map(({ label }, i) => [label, ...columns.map((column) => column[i].value)]);
  const blocks = [
    table(questionInWords(assessment)),
    table([['', ...shown.map((scope) => words.SCOPE_NAMES[scope])], ...figures]),
  ];
  for (const scope of SCOPES) {
    const [evaluation, name] = [scopes[scope], words.SCOPE_NAMES[scope]];
    const note = shown.includes(scope)
      ? words.unseenInWords(evaluation, assessment.agent ?? '')
      : words.nothingToFind(evaluation);
    if (note) blocks.push(`${name}. ${note}`);
    if (!shown.includes(scope)) continue;
    for (const part of words.breakdownTables(evaluation))
      blocks.push(
        `${name}, ${part.title.toLowerCase()}\n${table([part.columns, ...part.rows.map((row) => row.map(printable))])}`,
      );
  }
  return blocks.join('\n\n');
}
