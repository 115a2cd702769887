/** Two at a time, as a scene has two threads. The results are in the items' order. */
export async function inPairs<T, R>(
  items: T[],
  signal: AbortSignal | undefined,
  onProgress: (fraction: number) => void,
  work: (item: T, k: number) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  for (let k = 0; k < items.length; k += 2) {
    signal?.throwIfAborted();
    onProgress(k / items.length);
    results.push(...(await Promise.all(items.slice(k, k + 2).map((item, i) => work(item, k + i)))));
  }
  return results;
}
