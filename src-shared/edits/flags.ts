import type { Box, Track } from '../model/labels';
import type { Ticks } from './boxes';
import { checkCoverage, checkOverlap, checkTrack } from './checker';
import type { Flag } from './flag';
import { isDismissed } from './decisions';
import { checkLanes } from './direction';
import { checkSupport, probeTracks, type AskSupport } from './support';

type Tracks = ReadonlyMap<string, Track>;

/** Every check at once, for a script. `chains` are the run's `movingChains`. The window checks only what has changed. */
export async function flagsOf(tracks: Track[], frames: Ticks, ask: AskSupport, chains: Box[][] = []): Promise<Flag[]> {
  const probes = await probeTracks(tracks, frames, ask);
  return [
    ...tracks.flatMap((track, i) => [
      ...checkTrack(track, frames),
      ...checkSupport(track, probes[i], tracks),
      ...tracks.slice(0, i).flatMap((other) => checkOverlap(other, track) ?? []),
    ]),
    ...checkLanes(tracks),
    ...chains.flatMap((chain) => checkCoverage(chain, tracks) ?? []),
  ];
}

/** Those that still need a look, in order of time. Accepting a track answers its flags. */
export function openFlags(flags: Flag[], tracks: Tracks, decided: Tracks): Flag[] {
  return flags
    .filter((flag) => flag.tracks.every((id) => tracks.has(id)) && !isDismissed(flag, tracks, decided))
    .filter((flag) => flag.tracks.length === 0 || flag.tracks.some((id) => !tracks.get(id)?.accepted))
    .sort((a, b) => a.box.time - b.box.time);
}
