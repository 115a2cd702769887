import { clamp } from '../../../src-shared/statistics';

export interface Verdict {
  /** From 0 to 1. */
  confidence: number;
  reasons: string[];
}

/** One ground for doubt: its factor on the confidence, and the words for it. */
export type Doubt = [factor: number, reason: string];

/** 0 at `bad`, 1 at `good`, and linear between. */
export function ramp(value: number, bad: number, good: number): number {
  return clamp((value - bad) / (good - bad), 0, 1);
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** Doubts with a factor above this are not worth a reviewer's reading. */
const NOTEWORTHY = 0.9;

/** The product of the factors, and the reasons with the gravest first. */
export function verdictOf(doubts: Doubt[]): Verdict {
  const noteworthy = doubts.filter(([factor]) => factor < NOTEWORTHY).sort(([a], [b]) => a - b);
  return {
    confidence: doubts.reduce((product, [factor]) => product * factor, 1),
    reasons: noteworthy.map(([, reason]) => reason),
  };
}
