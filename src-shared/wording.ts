/** "1 scan", "2 scans". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  // Not by toLocaleString, whose first call takes 20 ms.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}

/** The first few, and how many more. */
export function listed(items: readonly string[], most = 12): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}
