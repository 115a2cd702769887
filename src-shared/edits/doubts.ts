import type { Track } from '../model/labels';

/** What the method may doubt of a track: that it is real, which its `reasons` speak of, its class, or its heading. */
export type Doubt = 'real' | 'class' | 'heading';

/** The track without the doubts that a person's edit has answered. */
export function answered(track: Track, ...kinds: Doubt[]): Track {
  const { reasons, doubts, ...rest } = track;
  const open = Object.entries(doubts ?? {}).filter(([kind]) => !kinds.includes(kind as Doubt));
  return {
    ...rest,
    ...(reasons && !kinds.includes('real') && { reasons }),
    ...(open.length > 0 && { doubts: Object.fromEntries(open) }),
  };
}

/** Those that still need a look. An accepted track has none, but keeps them in case it is reopened. */
export function openDoubts({ accepted, reasons = [], doubts }: Track): { kind: Doubt; text: string }[] {
  if (accepted) return [];
  return [
    ...reasons.map((text) => ({ kind: 'real' as const, text })),
    ...(['class', 'heading'] as const).flatMap((kind) => (doubts?.[kind] ? [{ kind, text: doubts[kind] }] : [])),
  ];
}
