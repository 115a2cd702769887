import type { DetectorCard } from '../model/detector';

/** The last part of a path, whichever system wrote it. */
export const fileOf = (path: string): string => path.replace(/^.*[\\/]/s, '');

export interface DetectorRoutes {
  /** Refuses a file that is no sound model. */
  'detector/card'(request: { path: string }): DetectorCard;
}
