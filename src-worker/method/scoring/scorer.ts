import type { Opinion } from '../../../src-shared/model/training';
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
/** Log odds above which it is no doubt that a detector is less sure. */
const SURE = 3;

/** By a tracklet's own features. The bias stands for the method's tests, which a detector's proposal has not passed. */
export function oddsOf({ kind, values, opinion }: Features, weights = WEIGHTS): number {
  let odds = opinion?.proposed ? 0 : weights[kind].bias;
  for (const name in values) odds += weights[kind][name] * (values[name] ?? 0);
  return odds;
}

/** The detector's opinion, where it counts. It judges shapes, and so cannot refute what the method saw moving. */
export function verdictOn({ kind, opinion }: Features): Opinion | undefined {
  return kind === 'moving' && !opinion?.proposed ? undefined : opinion;
}

/** The log odds once a trained detector has had its say, as far as it is trusted. */
function advisedOdds(odds: number, opinion?: Opinion): number {
  if (!opinion) return odds;
  const { strength, askew, size, proposed, trust } = opinion;
  const by = (proposed ? trust.proposing : trust.judging)[size];
  const advised = by.scorer * odds + by.offset + by.strength * strength + by.askew * askew;
  // Without trust a proposal stays below even odds, and keeps its place among the others.
  return proposed && !trust.labels ? -Math.log1p(Math.exp(-advised)) : advised;
}

/** The chance that a track with these features is a real road user, by logistic regression. */
export function scoreOf(features: Features, weights = WEIGHTS): number {
  return 1 / (1 + Math.exp(-advisedOdds(oddsOf(features, weights), verdictOn(features))));
}

/** What lowers the score most, the gravest first. */
export function reasonsOf(features: Features): string[] {
  const [{ kind, values, opinion }, odds] = [features, oddsOf(features)];
  const detector = opinion?.proposed
    ? { reason: 'only the trained detector found it', cost: Infinity }
    : { reason: 'the trained detector doubts it', cost: Math.min(odds, SURE) - advisedOdds(odds, verdictOn(features)) };
  return Object.entries(FEATURES[kind])
    .map(([name, reason]) => ({ reason, cost: -WEIGHTS[kind][name] * (values[name] ?? 0) }))
    .concat(detector)
    .filter(({ cost }) => cost >= NOTEWORTHY)
    .sort((a, b) => b.cost - a.cost)
    .slice(0, MAX_REASONS)
    .map(({ reason }) => reason);
}
