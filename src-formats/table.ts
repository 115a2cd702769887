import { InputError } from '../src-shared/errors';
import { isComment, parseSheet, type Row } from './rows';
import { readText } from './text';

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
}

/** A cell in a row of units below the header. */
const UNIT = /^[([]?(|-|°|[mµun]?s|sec(onds?)?|m|met(er|re)s?|m\/s|rad(ians?)?|deg(rees?)?)[)\]]?$/i;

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
export function parseTable(text: string, path: string, required: string[][]): Table | { missing: string[] } {
  const { sheet, rows } = parseSheet(text, path);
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
    const keys = header.map(keyOf);
    const lacking = required.filter((names) => !names.some((name) => keys.includes(keyOf(name))));
    if (lacking.length < missing.length) missing = lacking.map(([name]) => name);
    if (lacking.length) continue;
    sheet.header = header;
    const column = (...names: string[]): number | undefined => {
      const key = names.map(keyOf).find((name) => keys.includes(name));
      if (key === undefined) return undefined;
      if (keys.indexOf(key) !== keys.lastIndexOf(key)) throw row.error(`two columns are named ${key}`);
      return keys.indexOf(key);
    };
    const isData = (other: Row): boolean =>
      !(isComment(other) && (isRemark(other) || other.cells.length < header.length - 2)) &&
      other.cells.join() !== row.cells.join();
    const below = rows.slice(at + 1).filter(isData);
    if (below.length > 1 && below[0].cells.every((cell) => UNIT.test(cell))) {
      const units = below.splice(0, 1)[0].cells;
      units.forEach((unit, i) => (header[i] &&= /\w|°/.test(unit) ? `${header[i]} (${unit})` : header[i]));
    }
    return { path, header, commented: isComment(row), column, rows: below };
  }
  return { missing };
}

export async function readTable(path: string, required: string[][]): Promise<Table> {
  const text = await readText(path);
  if (!text.trim()) throw new InputError(`${path}: is empty`);
  const table = parseTable(text, path, required);
  if ('missing' in table) throw new InputError(`${path}: the header has no column named ${table.missing.join(', ')}`);
  return table;
}
