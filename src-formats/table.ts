import { setImmediate } from 'node:timers/promises';
import { InputError } from '../src-shared/errors';
import { counted } from '../src-shared/wording';
import { isComment, parseSheet, type Row } from './rows';
import { readText } from './text';
import { isUnit, splitSuffix, unitIn, type Quantity } from './units';

export interface Table {
  path: string;
  /** As written. */
  header: string[];
  /** The header opens with `#`. */
  commented: boolean;
  /** Those below the header. */
  rows: Row[];
  /** The column of the first of these names that the header has. */
  column(...names: string[]): number | undefined;
  /** The factor to seconds, metres or radians, if the header names a unit. It throws for one that is not known. */
  unit(column: number | undefined, quantity: Quantity): number | undefined;
}

/** It has only dashes; or some unit that is known, and no number but the 1 of a count. The others are then refused by name. */
function isOfUnits(row: Row): boolean {
  if (row.cells.every((cell) => /^[-()[\]]*$/.test(cell))) return true;
  return row.cells.some(isUnit) && row.cells.every((cell, i) => cell === '1' || Number.isNaN(row.tryNumber(i)));
}

/** Unlike a row whose first cell is a name such as "#1". */
function isRemark(row: Row): boolean {
  return /^#+(\s|$|\d+[.,]\d)/.test(row.cells[0]);
}

/** A column's name without letter case, separators, or a unit in brackets. */
function keyOf(name: string): string {
  return name.toLowerCase().replace(/[([].*|[^\p{L}\d]/gu, '');
}

/**
 * The header is the first row that has every required column, each under one of its names; rows above it are titles.
 * If no row has them, returns the columns that the likeliest row lacks.
 */
export function parseTable(
  text: string,
  path: string,
  required: string[][],
  linesBefore = 0,
): Table | { missing: string[] } {
  const { sheet, rows } = parseSheet(text, path, linesBefore);
  let missing = required.map(([name]) => name);
  for (const [at, row] of rows.slice(0, 100).entries()) {
    // In "# time x y z" the mark is a cell of its own, and so is the unit in "x [m] y [m]".
    const header = row.cells
      .slice(Number(/^[#%]$/.test(row.cells[0])))
      .reduce<string[]>(
        (names, cell) =>
          /^[([].*[)\]]$/.test(cell) && names.length
            ? [...names.slice(0, -1), `${names.at(-1)} ${cell}`]
            : [...names, cell],
        [],
      );
    // Names as they stand come first, and then those without a unit at their end.
    const spellings = [header, header.map((name) => splitSuffix(name)?.[0] ?? name)].map((names) => names.map(keyOf));
    const lacking = required.filter((names) => !names.some((name) => spellings.flat().includes(keyOf(name))));
    if (lacking.length < missing.length) missing = lacking.map(([name]) => name);
    if (lacking.length) continue;
    sheet.header = header;
    const column = (...names: string[]): number | undefined => {
      for (const keys of spellings) {
        const key = names.map(keyOf).find((name) => keys.includes(name));
        if (key === undefined) continue;
        if (keys.indexOf(key) !== keys.lastIndexOf(key)) throw row.error(`two columns are named ${key}`);
        return keys.indexOf(key);
      }
      return undefined;
    };
    const unit: Table['unit'] = (at, quantity) => {
      const found = at === undefined ? undefined : unitIn(header[at], quantity);
      if (typeof found === 'object') throw row.error(found.fault);
      return found;
    };
    const isData = (other: Row): boolean =>
      !(isComment(other) && (isRemark(other) || other.cells.length < header.length - 2)) &&
      (other.cells[0] !== row.cells[0] || other.cells.join() !== row.cells.join());
    const below = rows.slice(at + 1).filter(isData);
    if (below.length > 1 && isOfUnits(below[0])) {
      const units = below.splice(0, 1)[0].cells;
      units.forEach(
        (cell, i) =>
          (header[i] &&= /[\p{L}°]/u.test(cell) ? `${header[i]} (${cell.replace(/[()[\]]/g, '')})` : header[i]),
      );
    }
    return { path, header, commented: isComment(row), column, unit, rows: below };
  }
  return { missing };
}

function tableIn(text: string, path: string, required: string[][], linesBefore = 0): Table {
  if (!text.trim()) throw new InputError(`${path}: is empty`);
  const table = parseTable(text, path, required, linesBefore);
  if ('missing' in table) throw new InputError(`${path}: the header has no column named ${table.missing.join(', ')}`);
  return table;
}

export async function readTable(path: string, required: string[][]): Promise<Table> {
  return tableIn(await readText(path), path, required);
}

/** Characters that are parsed at once. As cells they take ten times the memory. */
const PART = 2 ** 20;

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** The end of a line some way on, outside quotation marks. Only a few lines are tried, as a mark may be stray. */
function endOfPart(text: string, start: number): number {
  const lineEnd = (from: number): number => text.indexOf('\n', from) + 1 || text.length;
  let end = lineEnd(start + PART);
  for (let tries = 0; tries < 20 && countOf('"', text.slice(start, end)) % 2; tries++) end = lineEnd(end);
  return text.length - end < PART / 2 ? text.length : end;
}

/** A table's rows, in parts that all have the same header. The thread is free between them. */
export async function* partsOfTable(
  text: string,
  path: string,
  required: string[][],
  mostRows: number,
): AsyncGenerator<Table> {
  if (countOf('\n', text) > mostRows + 100)
    throw new InputError(`${path}: has over ${counted(mostRows, 'line')}, the limit; split it by time`);
  let [head, lines] = ['', 0];
  for (let start = 0; start < text.length || !head; await setImmediate()) {
    const part = text.slice(start, (start = endOfPart(text, start)));
    const table = tableIn(head + part, path, required, lines - countOf('\n', head));
    head ||= `${part.split('\n', (table.rows[0]?.line ?? 1) - 1).join('\n')}\n`;
    lines += countOf('\n', part);
    yield table;
  }
}
