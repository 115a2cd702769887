import { FEATURES, type Features, type Kind } from './features';
import FITTED from './weights.json';

/** Per kind: the log odds of a track without doubts, as `bias`, and what each feature adds to them. */
export type Weights = Record<Kind, Record<string, number>>;

/** `npm run fit:scorer` writes them. */
export const WEIGHTS: Weights = FITTED;

/** From BAR up a tracklet is credible, and claims its place. Below FLOOR it is forgotten. */
export const BAR = 0.5;
export const FLOOR = 0.02;

/** A feature is given as a reason if it costs this much of the log odds. */
const NOTEWORTHY = 1;
const MAX_REASONS = 3;

/** The chance that a track with these features is a real road user, by logistic regression. */
export function scoreOf({ kind, values, opinion }: Features, weights = WEIGHTS): number {
  // The bias stands for the tests that the method's own tracklets have passed.
  let odds = (opinion?.proposed ? 0 : weights[kind].bias) + (opinion?.odds ?? 0);
  for (const name in values) odds += weights[kind][name] * (values[name] ?? 0);
  return 1 / (1 + Math.exp(-odds));
}

/** What lowers the score most, the gravest first. */
export function reasonsOf({ kind, values, opinion }: Features): string[] {
  const detector = opinion?.proposed
    ? { reason: 'only the trained detector found it', cost: Infinity }
    : { reason: 'the trained detector doubts it', cost: -(opinion?.odds ?? 0) };
  return Object.entries(FEATURES[kind])
    .map(([name, reason]) => ({ reason, cost: -WEIGHTS[kind][name] * (values[name] ?? 0) }))
    .concat(detector)
    .filter(({ cost }) => cost >= NOTEWORTHY)
    .sort((a, b) => b.cost - a.cost)
    .slice(0, MAX_REASONS)
    .map(({ reason }) => reason);
}
