import { InputError } from '../src-shared/errors';

function decodeBytes(bytes: Buffer): string {
  const even = (): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return even().toString('utf16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return even().swap16().toString('utf16le');
  return bytes.toString('utf8');
}

/** UTF-8 or UTF-16, without byte-order marks, its lines ended by `\n`. */
export function decodeText(bytes: Buffer, path: string): string {
  const text = decodeBytes(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: holds binary data, where UTF-8 or UTF-16 text is expected`);
  return text
    .replaceAll('\uFEFF', '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}
