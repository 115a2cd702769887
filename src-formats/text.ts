import * as z from 'zod';
import { InputError, messageOf } from '../src-shared/errors';
import { readBytes } from './files';
import { LIMITS } from './limits';
import { decodeText } from './unicode';

/** Stands for bytes that were not Unicode. Harmless in a comment; where the text matters, no code page is guessed. */
export const UNDECODED = '\uFFFD';
export const NOT_UNICODE = 'is not UTF-8 or UTF-16 text; save the file as UTF-8';

export async function readText(path: string, limit: number = LIMITS.textBytes): Promise<string> {
  return decodeText(await readBytes(path, limit), path);
}

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}

export function checkUnicode(text: string, path: string): void {
  if (text.includes(UNDECODED))
    throw new InputError(`${path}, line ${lineAt(text, text.indexOf(UNDECODED))}: ${NOT_UNICODE}`);
}

export function checkNesting(text: string, path: string): void {
  let [depth, quoted] = [0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') quoted = !quoted;
    else if (quoted) i += Number(character === '\\');
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > LIMITS.nesting)
      throw new InputError(`${path}, line ${lineAt(text, i)}: nested more than ${LIMITS.nesting} deep`);
  }
}

/** V8's message gives the position, or else quotes the token and up to ten characters before it. */
function faultIn(text: string, message: string): number | undefined {
  const position = /position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const [, token, cut, excerpt] = /^Unexpected token '(.)', (\.{3})?"(.*)"(?:\.{3})? is not/s.exec(message) ?? [];
  return excerpt && cut ? text.indexOf(excerpt) + excerpt.indexOf(token, 10) : excerpt?.indexOf(token);
}

export function parseJson(text: string, path: string): unknown {
  if (!text.trim()) throw new InputError(`${path}: is empty`);
  checkUnicode(text, path);
  checkNesting(text, path);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = faultIn(text, messageOf(error));
    const place = position === undefined ? '' : `, line ${lineAt(text, position)}`;
    throw new InputError(`${path}${place}: is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
}

/** The value as the schema types it, or a message that names the first key at fault. */
export function conform<T>(value: unknown, schema: z.ZodType<T>, path: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const key = issue.path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`)).join('');
  const cause = /received undefined$/.test(issue.message)
    ? 'is missing'
    : issue.message.replace(/^Invalid input: /, '');
  throw new InputError(`${path}${key && `, ${key.replace(/^\./, '')}`}: ${cause}`);
}

export async function readJson<T>(path: string, schema: z.ZodType<T>): Promise<T> {
  return conform(parseJson(await readText(path), path), schema, path);
}

/** A number, which data sets often write as a string. */
export const numeric = z.preprocess(
  (value) => (typeof value === 'string' && value.trim() && !Number.isNaN(Number(value)) ? Number(value) : value),
  z.number(),
);

/** An id, whether written as a string or a number. */
export const identifier = z.union([z.string(), z.number().transform(String)]);

/** A vector or a matrix, flat or nested, row by row. */
export const numbers = z.preprocess((value) => (Array.isArray(value) ? value.flat() : value), z.array(numeric));
