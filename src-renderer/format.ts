import type { Signature } from '../src-shared/model/labels';

/** "9.5 s", "2 min 5 s". */
export function duration(seconds: number): string {
  if (seconds < 59.95) return `${Number(seconds.toFixed(1))} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** "1:05.3", as on a player. */
export function clock(seconds: number): string {
  const tenths = Math.round(Math.max(0, seconds) * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}

/** A time in ISO 8601 as the user's system writes it, with its day unless that is today. */
export function moment(iso: string): string {
  const date = new Date(iso);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { timeStyle: 'short', dateStyle: today ? undefined : 'medium' });
}

export const signatureInWords = ({ name, at }: Signature): string => `${name}, ${moment(at)}`;

export function bytes(amount: number): string {
  if (amount < 1e6) return `${Math.round(amount / 1e3)} kB`;
  return amount < 1e9 ? `${Math.round(amount / 1e6)} MB` : `${(amount / 1e9).toFixed(1)} GB`;
}

export const degrees = (radians: number): number => (radians * 180) / Math.PI;
export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
