import { describe, expect, it } from 'vitest';
import { approve, reviewStateOf, sendBack, signed } from '../../src-shared/edits/approval';
import { adoptAttributes, withAttributes } from '../../src-shared/edits/attributes';
import { bareBox } from '../../src-shared/edits/boxes';
import { accept, edit } from '../../src-shared/edits/change';
import { markedRanges, withMark } from '../../src-shared/edits/marks';
import { withSaved } from '../../src-shared/edits/scheme';
import { mergeTracks, splitTrack } from '../../src-shared/edits/span';
import type { Track } from '../../src-shared/model/labels';
import { EMPTY_SCHEME } from '../../src-shared/model/scheme';
import { trackOf } from '../support/labels';

const frames = Array.from({ length: 10 }, (_, time) => ({ time }));
const car = (id: string, times: number[], changes: Partial<Track> = {}) =>
  trackOf(
    id,
    times.map((time) => ({ time, x: time })),
    changes,
  );
const [first, second] = ['first', 'second'].map((name) => ({ name, at: '2026-01-01T00:00:00.000Z' }));
const noteAt = (time: number) => ({ time, text: `at ${time}`, written: first });
const valuesOf = ({ boxes }: Track, name: string) => boxes.map(({ attributes }) => attributes?.[name]);

describe('what is said of frames', () => {
  it('is the track’s once all its frames agree', () => {
    const red = withAttributes(car('1', [0, 1, 2]), new Map([['paint', 'red']]));
    const mixed = withAttributes(red, new Map([['paint', 'blue']]), { start: 1, end: 1 });
    expect([mixed.attributes, valuesOf(mixed, 'paint')]).toEqual([undefined, ['red', 'blue', 'red']]);
    expect(withAttributes(mixed, new Map([['paint', 'red']]), { start: 1, end: 1 })).toStrictEqual(red);
    expect(withAttributes(red, new Map([['paint', undefined]]))).toStrictEqual(car('1', [0, 1, 2]));
  });

  it('outlives a tool that rebuilds the boxes, and spreads only where that is sure', () => {
    const ignored = withMark(car('1', [1, 2, 4, 6]), 'ignore', true, { start: 2, end: 6 });
    const before = withAttributes(withMark(ignored, 'unsure', true), new Map([['lit', true]]), { start: 6, end: 6 });
    const [after] = edit(
      'Track again',
      [before],
      [{ ...before, boxes: car('1', [0, 1, 2, 3, 4, 6, 7]).boxes.map(bareBox) }],
    ).after;
    expect(markedRanges(after, 'ignore')).toEqual([{ start: 2, end: 6 }]);
    expect(markedRanges(after, 'unsure')).toEqual([{ start: 0, end: 7 }]);
    expect(valuesOf(after, 'lit').slice(-3)).toEqual([undefined, true, true]);
  });

  it('goes with its part in a split, and none of it is lost in a merge', () => {
    const parts = splitTrack(car('1', [0, 1, 2, 3], { notes: [noteAt(1), noteAt(2)] }), 2, '2');
    expect(parts.map(({ notes }) => notes)).toEqual([[noteAt(1)], [noteAt(2)]]);
    const merged = mergeTracks(
      [
        { ...parts[0], attributes: { paint: 'red' } },
        { ...parts[1], attributes: { paint: 'blue', lit: true } },
      ],
      frames,
    );
    expect(merged).toMatchObject({ notes: [noteAt(1), noteAt(2)], attributes: { lit: true } });
    expect(valuesOf(merged, 'paint')).toEqual(['red', 'red', 'blue', 'blue']);
  });

  it('stays on its own part in a merge, whichever comes first', () => {
    const [early, late] = [car('1', [0, 1]), car('2', [4, 5])];
    const said = (track: Track) =>
      withAttributes(withMark(track, 'ignore', true), new Map([['lit', true]]), { start: 1, end: 4 });
    const merged = (...parts: Track[]) => edit('Merge', parts, [mergeTracks(parts, frames)]).after[0];
    expect(markedRanges(merged(said(early), late), 'ignore')).toEqual([{ start: 0, end: 1 }]);
    expect(markedRanges(merged(early, said(late)), 'ignore')).toEqual([{ start: 4, end: 5 }]);
    expect(markedRanges(merged(said(early), said(late)), 'ignore')).toEqual([{ start: 0, end: 5 }]);
    expect(valuesOf(merged(said(early), late), 'lit').slice(-2)).toEqual([undefined, undefined]);
  });
});

it('an approval needs a second person, and lapses when the track changes', () => {
  const open = car('1', [0, 1]);
  expect(() => approve([open], second)).toThrow(/until someone has accepted/);
  const accepted = signed(accept([open], true), first).after;
  expect(() => approve(accepted, first)).toThrow(/a second person/);
  const approved = signed(approve(accepted, second), second).after;
  expect(approved[0]).toMatchObject({ acceptedBy: first, approval: { state: 'approved', ...second } });
  const returned = signed(sendBack(approved, 1, 'Too long', second), second).after;
  const mended = signed(edit('Resize', returned, returned), first).after;
  const changes = [
    edit('Make van', approved, [{ ...approved[0], class: 'van' }]),
    accept(approved, false),
    accept(mended, true),
  ];
  const outcomes = [...changes.map((change) => signed(change, first).after), returned, mended];
  expect(outcomes.map(([track]) => reviewStateOf(track))).toEqual(['open', 'open', 'accepted', 'returned', 'returned']);
  expect([mended[0].editedBy, mended[0].acceptedBy]).toEqual([first, undefined]);
});

it('imported values take the kinds that are known, and others are guessed', () => {
  const tracks = [car('1', [0], { attributes: { lit: '1', plate: 'true', moves: 'No', constructor: 'kit' } })];
  const known = [
    { name: 'lit', kind: 'boolean' },
    { name: 'plate', kind: 'text' },
  ] as const;
  const adopted = adoptAttributes(tracks, [...known], 'a.csv');
  expect(adopted.tracks[0].attributes).toEqual({ lit: true, plate: 'true', moves: false, constructor: 'kit' });
  expect(adopted.attributes.slice(2)).toEqual([
    { name: 'moves', kind: 'boolean' },
    { name: 'constructor', kind: 'choice', options: ['kit'] },
  ]);
  expect(() => adoptAttributes(tracks, [{ name: 'constructor', kind: 'boolean' }], 'a.csv')).toThrow(
    'a.csv: attribute "constructor" is yes or no, and cannot be "kit".',
  );
});

it('a loaded scheme adds to the project’s, and leaves no value without a place', () => {
  const project = {
    classes: ['car', 'bus'],
    scheme: EMPTY_SCHEME,
    tracks: [car('1', [0], { attributes: { paint: 'red' } })],
  };
  const classes = [{ name: 'tram', colour: '#112233' }, { name: 'bus' }];
  expect(
    withSaved(project, { classes, attributes: [{ name: 'paint', kind: 'choice', options: ['blue'] }] }, 's.json'),
  ).toEqual({
    classes: ['tram', 'bus', 'car'],
    scheme: { styles: [classes[0]], attributes: [{ name: 'paint', kind: 'choice', options: ['blue', 'red'] }] },
  });
  expect(() => withSaved(project, { classes, attributes: [{ name: 'paint', kind: 'boolean' }] }, 's.json')).toThrow(
    /s\.json: its attribute "paint" is of another kind/,
  );
});
