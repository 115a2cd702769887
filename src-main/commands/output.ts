export interface OutputOptions {
  json?: boolean;
}

/** Prints a command's result: as one JSON object with `--json`, else as text. */
export function print(options: OutputOptions, result: object, text: string): void {
  process.stdout.write(`${options.json ? JSON.stringify(result) : text}\n`);
}

/** Progress and notices go to standard error. */
export function note(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function warn(warning: string): void {
  note(`warning: ${warning}`);
}

/** Rows in columns, two spaces apart. */
export function table(rows: string[][]): string {
  const widths = rows[0].map((_cell, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
