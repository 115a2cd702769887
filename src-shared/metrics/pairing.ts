import { assign } from '../assignment';
import { entryOf, groupBy } from '../groups';

/** A reference object and a prediction that may be paired, each by its index. */
export interface Link {
  truth: number;
  found: number;
}

/** Groups of links that share no end, so that the Hungarian method's cubic cost applies to each alone. */
function independentGroups<T extends Link>(links: readonly T[]): T[][] {
  const parents = new Map<number, number>();
  const rootOf = (node: number): number => {
    let root = node;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    if (root !== node) parents.set(node, root);
    return root;
  };
  for (const { truth, found } of links) {
    const [a, b] = [rootOf(truth), rootOf(~found)];
    if (a !== b) parents.set(b, a);
  }
  return [...groupBy(links, (link) => rootOf(link.truth)).values()];
}

function pair<T extends Link>(links: readonly T[], costOf: (link: T) => number, unlinked: number): T[] {
  const [ofTruth, ofFound]: number[][] = [[], []];
  for (const { truth, found } of links) {
    ofTruth[truth] = (ofTruth[truth] ?? 0) + 1;
    ofFound[found] = (ofFound[found] ?? 0) + 1;
  }
  // Most links have no rival.
  const isContested = ({ truth, found }: Link): boolean => ofTruth[truth] > 1 || ofFound[found] > 1;
  const pairs = links.filter((link) => !isContested(link));
  for (const group of independentGroups(links.filter(isContested))) {
    const [rows, columns] = [new Map<number, number>(), new Map<number, number>()];
    const cells = group.map((link) => [
      entryOf(rows, link.found, () => rows.size),
      entryOf(columns, link.truth, () => columns.size),
    ]);
    const cost = Array.from(rows, () => new Array<number>(columns.size).fill(unlinked));
    cells.forEach(([row, column], i) => (cost[row][column] = costOf(group[i])));
    const chosen = new Map(assign(cost));
    pairs.push(...group.filter((_, i) => chosen.get(cells[i][0]) === cells[i][1]));
  }
  return pairs;
}

/** As many pairs as the links allow, and of those pairings the cheapest. */
export function cheapestPairs<T extends Link>(links: readonly T[], costOf: (link: T) => number): T[] {
  return pair(links, costOf, Infinity);
}

/** The pairing of greatest total weight, however few its pairs. Weights are positive. */
export function heaviestPairs<T extends Link>(links: readonly T[], weightOf: (link: T) => number): T[] {
  return pair(links, (link) => -weightOf(link), 0);
}
