import { boxAt } from '../../src-shared/edits/boxes';
import { covers } from '../../src-shared/geometry/footprint';
import { matchFrames, pairsOf, unpaired, type Comparison, type MatchedFrame } from '../../src-shared/metrics/matching';
import { stretchesOf, type Stretch } from '../../src-shared/metrics/mistakes';
import { countsOf, ratesOf, type Rates } from '../../src-shared/metrics/score';
import type { Box, Track } from '../../src-shared/model/labels';

/** What someone who knows the reference sees in a set of tracks, in the scope `all`. */
export class Judgement {
  readonly rates: Rates;
  private readonly frames: MatchedFrame[];

  constructor(
    private readonly comparison: Comparison,
    readonly tracks: Track[],
  ) {
    this.frames = matchFrames({ ...comparison, predictions: tracks }, 'all');
    this.rates = ratesOf(countsOf(this.frames));
  }

  get errors(): number {
    return this.rates.fp + this.rates.fn;
  }

  after(removed: Track[], added: Track[]): Judgement {
    return new Judgement(this.comparison, [...this.tracks.filter((track) => !removed.includes(track)), ...added]);
  }

  private get pairs() {
    return this.frames.flatMap(pairsOf);
  }

  private unpaired(side: 'truth' | 'found') {
    return this.frames.flatMap((frame) => unpaired(frame, side));
  }

  /** The reference tracks that a track lies on at some time. */
  objectsOf(track: Track): Track[] {
    const paired = this.pairs.filter(([, found]) => found.track === track).map(([truth]) => truth);
    const touched = this.unpaired('truth').filter(({ box }) => {
      const own = boxAt(track, box.time);
      return own && covers(box, own);
    });
    return [...new Set([...paired, ...touched].map((truth) => truth.track))];
  }

  /** The reference tracks that have no label at a place, then. */
  missedAt(place: Box): Track[] {
    const missed = new Set(this.unpaired('truth').map(({ track }) => track));
    return [...missed].filter((truth) => [boxAt(truth, place.time)].some((box) => box && covers(box, place, 1)));
  }

  missedStretches(truth: Track): Stretch[] {
    return stretchesOf(this.unpaired('truth').filter(({ track }) => track === truth));
  }

  /** The spans of a track's false boxes that no true one interrupts. */
  falseSpans(track: Track): { start: number; end: number }[] {
    const spans: { start: number; end: number }[] = [];
    let isOpen = false;
    for (const frame of this.frames) {
      const { time } = frame;
      if (unpaired(frame, 'found').some((found) => found.track === track)) {
        if (isOpen) spans[spans.length - 1].end = time;
        else spans.push({ start: time, end: time });
        isOpen = true;
      } else if (frame.found.some((found) => found.track === track)) isOpen = false;
    }
    return spans;
  }

  /** Whether most of its scored boxes are false. */
  isFalse(track: Track): boolean {
    const wrong = this.unpaired('found').filter((found) => found.track === track);
    return wrong.length > this.pairs.filter(([, found]) => found.track === track).length;
  }

  /** The reference tracks that no label is paired with. */
  get unmet(): Track[] {
    const met = new Set(this.pairs.map(([truth]) => truth.track));
    return [...new Set(this.unpaired('truth').map(({ track }) => track))].filter((truth) => !met.has(truth));
  }
}
