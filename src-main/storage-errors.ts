import { InputError } from '../src-shared/errors';

const FULL = 'the disk is full. Make room and try again; all that was saved is intact.';
const DAMAGED = 'is damaged, or was copied only in part. Restore it from a copy.';
const READ_ONLY = 'cannot be written, as it or its folder is read-only. Use a folder that you can write to.';

/** By the start of Node's or SQLite's error code. `input` is whether the user named the wrong thing. */
const CAUSES: { code: RegExp; cause: string; input: boolean }[] = [
  { code: /^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL)/, cause: FULL, input: false },
  { code: /^SQLITE_READONLY_DBMOVED/, cause: 'was moved or deleted while open. Open it where it is now.', input: true },
  { code: /^(EROFS|SQLITE_READONLY)/, cause: READ_ONLY, input: true },
  {
    code: /^(EACCES|EPERM|SQLITE_CANTOPEN|SQLITE_PERM)/,
    cause: 'permission denied, or its folder is read-only.',
    input: true,
  },
  { code: /^(ENOTDIR|EEXIST)/, cause: 'a file is in the way of its folder.', input: true },
  { code: /^SQLITE_NOTADB/, cause: 'is not a Gridtruth project.', input: true },
  { code: /^SQLITE_CORRUPT/, cause: DAMAGED, input: true },
  { code: /^SQLITE_BUSY/, cause: 'is in use by another program. Try again when that has finished.', input: true },
  { code: /^(EIO|SQLITE_IOERR)/, cause: 'the disk failed, or is full. All that was saved is intact.', input: false },
];

export const damaged = (path: string): InputError => new InputError(`${path}: ${DAMAGED}`);

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** An error that has crossed a thread boundary may keep its code only in its message. */
const codeIn = (error: unknown): string => codeOf(error) || (error instanceof Error ? error.message : '');

/** Whether a folder refused to be made or written in. On a read-only disk, making nested folders fails with ENOENT. */
export function isUnwritable(error: unknown): boolean {
  return /^(EROFS|EACCES|EPERM|ENOENT|ENOTDIR|EEXIST)/.test(codeIn(error));
}

/** A failure of the disk in plain words that name `path`; any other error as it is. */
export function explained(error: unknown, path: string): unknown {
  const known = CAUSES.find((entry) => entry.code.test(codeIn(error)));
  return known ? new (known.input ? InputError : Error)(`${path}: ${known.cause}`, { cause: error }) : error;
}

export function storing<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw explained(error, path);
  }
}
