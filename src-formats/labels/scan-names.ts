import type { Agent } from '../../src-shared/model/recording';
import { stemOf } from '../files';

export const counterName = (index: number): string => String(index).padStart(6, '0');

/** What label files are named after: each scan's file, or its count where the scans share a file, as in a bag. */
export function scanNames({ scans }: Agent): string[] {
  const stems = scans.map(({ source }) => stemOf(source.path));
  return new Set(stems).size === stems.length ? stems : stems.map((_, i) => counterName(i));
}

/** Each scan's frame number. Files that count from 0 give their own, so that a missing scan shifts no others. */
export function scanNumbers(agent: Agent): number[] {
  const numbers = scanNames(agent).map((name) => (/^\d+$/.test(name) ? Number(name) : NaN));
  const counts = numbers[0] === 0 && numbers[numbers.length - 1] < 2 * numbers.length && !numbers.some(Number.isNaN);
  return counts ? numbers : numbers.map((_, i) => i);
}
