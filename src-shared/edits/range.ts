import { INSTANT } from './boxes';

/** The times of a first and a last frame, both included. */
export interface TimeRange {
  start: number;
  end: number;
}

export const isWithin = ({ start, end }: TimeRange, time: number): boolean =>
  time > start - INSTANT && time < end + INSTANT;
