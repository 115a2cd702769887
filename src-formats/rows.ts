import Papa from 'papaparse';
import { InputError } from '../src-shared/errors';
import { NOT_UNICODE, readText, UNDECODED } from './text';

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const COMMA_NUMBER = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i;
/** Its mark could as well be a thousands separator. */
const GROUPED = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Thousands separators that can be nothing else. */
const BLANK_GROUPS = /^[-+]?[1-9]\d{0,2}([ \u00A0\u202F'’]\d{3})+([.,]\d+)?$/;
const COMMA_GROUPS = /^[-+]?[1-9]\d{0,2}(,\d{3})+(,\d{3}|\.\d+)$/;
const POINT_GROUPS = /^[-+]?[1-9]\d{0,2}(\.\d{3})+,\d+$/;

/** How pandas, R, NumPy, databases and spreadsheets write that a value is not known. */
const NO_VALUE = /^(|[-+]?nan|na|n\/a|#n\/a|<na>|nat|null|none|nil|\\n|-{1,2}|\?)$/i;

/** What a file's rows have in common. */
interface Sheet {
  path: string;
  /** The columns in which a comma is the decimal mark. */
  decimalCommas: Set<number>;
  header?: string[];
}

const finite = (text: string): number => (Number.isFinite(Number(text)) ? Number(text) : NaN);

export class Row {
  constructor(
    private readonly sheet: Sheet,
    /** From 1. */
    readonly line: number,
    readonly cells: string[],
  ) {}

  error(cause: string): InputError {
    return new InputError(`${this.sheet.path}, line ${this.line}: ${cause}`);
  }

  /** Trimmed; empty where the row or the table lacks the column. */
  text(column: number | undefined): string {
    const text = column === undefined ? '' : (this.cells[column] ?? '');
    if (text.includes(UNDECODED)) throw this.error(`"${text}" ${NOT_UNICODE}`);
    return text;
  }

  /** NaN where the cell holds no finite number. */
  tryNumber(column: number): number {
    if (!this.sheet.decimalCommas.has(column) && NUMBER.test(this.cells[column] ?? ''))
      return finite(this.cells[column]);
    let text = (this.cells[column] ?? '').replaceAll('\u2212', '-');
    if (COMMA_GROUPS.test(text)) text = text.replaceAll(',', '');
    else if (POINT_GROUPS.test(text)) text = text.replaceAll('.', '').replace(',', '.');
    else if (BLANK_GROUPS.test(text)) text = text.replace(/[^-\d.,]/g, '').replace(',', '.');
    else if (this.sheet.decimalCommas.has(column)) {
      if (text.includes('.') && GROUPED.test(text)) return NaN;
      text = text.replace(',', '.');
    }
    return NUMBER.test(text) ? finite(text) : NaN;
  }

  number(column: number): number {
    const value = this.tryNumber(column);
    if (!Number.isNaN(value)) return value;
    const [name, text] = [this.sheet.header?.[column] || `column ${column + 1}`, this.cells[column]];
    if (!text) throw this.error(`${name} is missing`);
    const hint = /^[-+\d][\d.,]+$/.test(text) ? '; write numbers with one decimal mark and no thousands separator' : '';
    throw this.error(`${name} is "${text.slice(0, 40)}", which is not a number${hint}`);
  }

  /** As `text`, and empty too where the cell says that it has no value. */
  optionalText(column: number | undefined): string {
    const text = this.text(column);
    return NO_VALUE.test(text) ? '' : text;
  }

  /** Undefined where the cell has no value or the table lacks the column. */
  optionalNumber(column: number | undefined): number | undefined {
    return column === undefined || NO_VALUE.test(this.cells[column] ?? '') ? undefined : this.number(column);
  }

  /** Every cell from `first` on. */
  numbers(first = 0): number[] {
    return this.cells.slice(first).map((_, i) => this.number(first + i));
  }
}

/** The delimiter that most of the last lines have, since titles come first; undefined for runs of blanks. */
function delimiterOf(text: string): string | undefined {
  const lines = text
    .trimEnd()
    .slice(-100_000)
    .split('\n')
    .filter((line) => /\d/.test(line) && !line.startsWith('#'))
    .slice(-30)
    .map((line) => line.replace(/"[^"]*"/g, '""').trim());
  const most = (test: (line: string) => boolean): boolean => lines.filter(test).length * 2 > lines.length;
  const numeric = (line: string, blanks: RegExp): boolean =>
    blanks.test(line) && line.split(blanks).every((cell) => NUMBER.test(cell) || COMMA_NUMBER.test(cell));
  if (!lines.length) return [';', '\t', ','].find((mark) => text.includes(mark));
  if (most((line) => line.includes(' ') && numeric(line, /\s+/) && !/\s,/.test(line))) return undefined;
  return [';', '\t', '|', ','].find((mark) => most((line) => line.includes(mark)));
}

function splitLines(text: string, path: string, linesBefore: number): { line: number; cells: string[] }[] {
  const delimiter = /^"?sep=(.)"?\n/i.exec(text)?.[1] ?? delimiterOf(text);
  if (!delimiter)
    return text.split('\n').map((line, i) => ({
      line: linesBefore + i + 1,
      cells: line
        .trim()
        .split(/\s+/)
        .map((cell) => cell.replace(/^"(.*)"$/, '$1')),
    }));
  // A quotation mark in a comment would otherwise open a cell that swallows the lines below.
  const plain = text.replace(/^#.*$/gm, (comment) =>
    comment.split('"').length % 2 ? comment : comment.replaceAll('"', ''),
  );
  const { data, errors } = Papa.parse<string[]>(plain, { delimiter, newline: '\n' });
  let next = linesBefore + 1;
  const lines = data.map((cells) => {
    const line = next++;
    for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    return { line, cells: cells.map((cell) => cell.trim()) };
  });
  const open = errors.find((error) => error.type === 'Quotes');
  if (open) throw new InputError(`${path}, line ${lines[open.row ?? 0]?.line ?? 1}: a quotation mark is not closed`);
  return lines;
}

/** All rows that are not blank, comments included, without the empty cells at their ends. */
export function parseSheet(text: string, path: string, linesBefore = 0): { sheet: Sheet; rows: Row[] } {
  const sheet: Sheet = { path, decimalCommas: new Set() };
  const rows: Row[] = [];
  for (const { line, cells } of splitLines(text, path, linesBefore)) {
    while (cells.at(-1) === '') cells.pop();
    if (cells.length) rows.push(new Row(sheet, line, cells));
  }
  const withCommas = rows.filter((row) => row.cells.some((cell) => COMMA_NUMBER.test(cell)) && !isComment(row));
  const hasPoints = withCommas.some((row) => row.cells.some((cell) => cell.includes('.') && NUMBER.test(cell)));
  for (const { cells } of withCommas)
    cells.forEach((cell, column) => {
      if (COMMA_NUMBER.test(cell) && !(hasPoints && GROUPED.test(cell))) sheet.decimalCommas.add(column);
    });
  // In a file that has 1,204.5, a 1,204 must not pass for a decimal; nor a 1.204 in one that has 1.204,5.
  const has = (pattern: RegExp): boolean => rows.some(({ cells }) => cells.some((cell) => pattern.test(cell)));
  if (has(COMMA_GROUPS)) sheet.decimalCommas.clear();
  else if (has(POINT_GROUPS))
    for (const { cells } of rows) cells.forEach((_, column) => sheet.decimalCommas.add(column));
  return { sheet, rows };
}

export function isComment(row: Row): boolean {
  return row.cells[0].startsWith('#');
}

/** The rows of a file without a header, split at blanks, tabs, semicolons or commas; `#` starts a comment. */
export function parseRows(text: string, path: string): Row[] {
  return parseSheet(text.replace(/#.*/g, ''), path).rows;
}

export async function readRows(path: string): Promise<Row[]> {
  return parseRows(await readText(path), path);
}
