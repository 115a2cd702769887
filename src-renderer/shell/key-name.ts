const NAMES: Record<string, string> = {
  ' ': 'Space',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
  Delete: 'Del',
  Backspace: 'Del',
};

/** As commands spell their keys, such as `Ctrl+Shift+Z`. */
export function keyName({ key: typed, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  // With another alphabet, a letter stands for the Latin one in its place.
  const key = /^(?![a-z])\p{L}$/iu.test(typed) && code.startsWith('Key') ? code.slice(3) : typed;
  // Signs and digits need Shift or AltGr on some keyboards, which is then no modifier.
  if (/^[^a-z ]$/i.test(key) && !metaKey && (altKey || !ctrlKey)) return key;
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name].filter(Boolean).join('+');
}
