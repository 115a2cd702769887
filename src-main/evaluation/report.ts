import { html, raw } from 'hono/html';
import { writeFile } from 'node:fs/promises';
import { SCOPES, type Scope } from '../../src-shared/metrics/matching';
import type { Stretch } from '../../src-shared/metrics/mistakes';
import { mistakesPlot, precisionRecallPlot, type Plot } from '../../src-shared/metrics/plots';
import * as words from '../../src-shared/metrics/tables';
import { publish, type Destination } from '../export/publish';
import { VERSION } from '../installation';
import { modelOf, withoutFolders } from '../project/detector';
import type { Project } from '../project/project';
import type { Assessment } from './assessment';
import { REPORT_STYLE } from './report-style';
import { storedLabels } from './stored-labels';
import { questionInWords, scoringRules } from './wording';

/** The `html` tag escapes whatever is put into it, so users' names stay text. */
type Markup = ReturnType<typeof html>;

const PLOT_WIDTH = 470;
const MOST_ROWS = 30;

function facts(entries: [string, unknown][]): Markup {
  return html`<dl class="facts">
    ${entries.map(
      ([name, value]) =>
        html`<dt>${name}</dt>
          <dd>${String(value)}</dd>`,
    )}
  </dl>`;
}

function readings(list: words.Reading[]): Markup[] {
  return list.map(
    ({ label, value, hint }) =>
      html`<div title="${hint}">
        <dt>${label}</dt>
        <dd>${value}</dd>
      </div>`,
  );
}

function table({ title, columns, rows }: words.Table, kind: 'figures' | 'words' = 'figures'): Markup {
  return html`<table class="${kind}">
    <caption>
      ${title}
    </caption>
    <tr>
      ${columns.map((column) => html`<th>${column}</th>`)}
    </tr>
    ${rows.map(
      (row) =>
        html`<tr>
          ${row.map((cell) => html`<td>${cell}</td>`)}
        </tr>`,
    )}
  </table>`;
}

function figure({ title, width, height, area, x, y, series }: Plot): Markup {
  return html`<figure>
    <figcaption>
      <b>${title}</b
      >${series.map(({ label, colour }) => html`<span><span style="color: ${colour}">━</span> ${label}</span>`)}
    </figcaption>
    <svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}" text-anchor="middle">
      ${y.ticks.map(({ at }) => html`<line x1="${area.left}" x2="${area.right}" y1="${at}" y2="${at}" />`)}
      ${y.ticks.map(({ at, label }) => html`<text x="${area.left - 7}" y="${at + 4}" text-anchor="end">${label}</text>`)}
      ${x.ticks.map(({ at, label }) => html`<text x="${at}" y="${area.bottom + 16}">${label}</text>`)}
      <text x="${(area.left + area.right) / 2}" y="${height - 4}">${x.label}</text>
      <text transform="translate(10 ${(area.top + area.bottom) / 2}) rotate(-90)">${y.label}</text>
      ${series.map(({ colour, path }) => html`<path stroke="${colour}" d="${path}" />`)}
    </svg>
  </figure>`;
}

function stretchTable(title: string, stretches: (Stretch & { what: string })[], origin: number): Markup | undefined {
  if (stretches.length === 0) return undefined;
  const rows = stretches.slice(0, MOST_ROWS).map((stretch) => {
    const { what, track, boxes, box } = stretch;
    return [
      what,
      track,
      stretch.class,
      words.spanInWords(stretch, origin),
      String(boxes),
      `${box.x.toFixed(1)}, ${box.y.toFixed(1)}`,
    ];
  });
  const part = stretches.length > MOST_ROWS ? `: the ${MOST_ROWS} longest of ${stretches.length}` : '';
  return table({ title: title + part, columns: ['Kind', 'Track', 'Class', 'Time', 'Boxes', 'At x, y'], rows }, 'words');
}

function section(scope: Scope, assessment: Assessment, origin: number): Markup {
  const { evaluation, warnings } = assessment.scopes[scope];
  if (!words.hasReference(evaluation.score)) return html`<p class="note">${words.nothingToFind(evaluation)}</p>`;
  const notes = [...warnings, words.unseenInWords(evaluation, assessment.agent ?? '') ?? []].flat();
  const groups = words.readingGroups(evaluation, assessment.matching);
  const mistakes = evaluation.mistakes.map((mistake) => ({ ...mistake, what: words.MISTAKE_NAMES[mistake.kind] }));
  const unseen = evaluation.unseen?.objects.map((object) => ({ ...object, what: 'Unseen' })) ?? [];
  return html`<dl class="headline">${readings(words.headline(evaluation))}</dl>
    ${notes.map((note) => html`<p class="note">${note}</p>`)}
    <div class="columns">
      ${groups.map(
        (group) =>
          html`<div>
            <h3>${group.title}</h3>
            <dl>${readings(group.readings)}</dl>
          </div>`,
      )}
    </div>
    <div class="columns">
      ${figure(precisionRecallPlot(evaluation, PLOT_WIDTH))} ${figure(mistakesPlot(evaluation, PLOT_WIDTH, origin))}
    </div>
    ${words.breakdownTables(evaluation).map((part) => table(part))} ${stretchTable('Errors', mistakes, origin)}
    ${stretchTable('Seen only by other agents', unseen, origin)}`;
}

function page(project: Project, assessment: Assessment): Markup {
  const { name, recording, run, index } = project;
  const origin = index?.frames[0].time ?? recording.agents[0].scans[0].time;
  const working = storedLabels(project, 'working').packed;
  const share = (key: 'accepted' | 'edited'): number => working.filter((track) => track[key]).length;
  const made: [string, unknown][] = [
    ['Recording', recording.name],
    ['Agents', project.agents.map(({ id }) => id).join(', ')],
    ['Run', run ? `${run.finishedAt}, by Gridtruth ${run.version}` : 'none'],
    ['Review', `${share('accepted')} of ${working.length} tracks accepted, ${share('edited')} edited`],
  ];
  const model = modelOf(index);
  if (model) made.push(['Detector', `${model.name}, digest ${model.digest.slice(0, 16)}`]);
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>${name}: evaluation</title>
        <style>
          ${raw(REPORT_STYLE)}
        </style>
      </head>
      <body>
        <h1>${name}</h1>
        <p class="muted">Evaluated by Gridtruth ${VERSION} on ${new Date().toISOString().slice(0, 10)}</p>
        ${facts(questionInWords(assessment))}
        ${SCOPES.map(
          (scope) =>
            html`<h2>${words.SCOPE_NAMES[scope]}</h2>
              ${section(scope, assessment, origin)}`,
        )}
        <h2>Scoring rules</h2>
        <ol>
          ${scoringRules(assessment).map((rule) => html`<li>${rule}</li>`)}
        </ol>
        <h2>Settings</h2>
        <div class="columns">${facts(made)} ${facts(Object.entries(run ? withoutFolders(run.settings) : {}))}</div>
      </body>
    </html>`;
}

/** One HTML file that needs no script, font or network. */
export async function writeReport(
  to: Pick<Destination, 'path' | 'replace'>,
  project: Project,
  assessment: Assessment,
): Promise<void> {
  const text = String(await page(project, assessment));
  await publish({ ...to, kind: 'file' }, (temporary) => writeFile(temporary, `${text}\n`));
}
