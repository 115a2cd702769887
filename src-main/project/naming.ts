import { PROJECT_EXTENSION } from '../../src-shared/api/project';

const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A file name that every system takes, whatever the recording is called. */
export function projectFileName(name: string): string {
  const plain = name
    .replace(/[\p{Cc}<>:"/\\|?*#]+/gu, '-')
    .replace(/^[\s.-]+|[\s.-]+$/g, '')
    .replace(/^(.{60}).+/su, '$1');
  return (!plain || RESERVED_ON_WINDOWS.test(plain) ? `recording${plain}` : plain) + PROJECT_EXTENSION;
}
