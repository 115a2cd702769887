import { expect, it } from 'vitest';
import { carryOver, notAmong, type Review } from '../../src-shared/edits/carry-over';
import type { Box } from '../../src-shared/model/labels';
import { trackOf } from '../support/labels';

/** Drives along x at 5 m/s, from frame `first` to frame `last`. */
function car(id: string, first: number, last: number, box: Partial<Box> = {}) {
  const frames = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return trackOf(
    id,
    frames.map((frame) => ({ time: frame / 10, x: frame / 2, ...box })),
  );
}

const spans = (generated: ReturnType<typeof car>[], review: Partial<Review>) =>
  carryOver(generated, { kept: [], replaced: [], untouched: [], ...review }).map(({ id, boxes }) => [
    id,
    Math.round(10 * boxes[0].time),
    Math.round(10 * boxes[boxes.length - 1].time),
  ]);

it('leaves out the successor of an accepted track, and renames a track that has its id', () => {
  const accepted = car('1', 0, 50);
  const generated = [car('2', 0, 53, { y: 0.3 }), car('1', 0, 50, { y: 10 })];
  expect(spans(generated, { kept: [accepted], replaced: [accepted] })).toEqual([['3', 0, 50]]);
});

it('knows the successor of a track that a person moved far away', () => {
  expect(spans([car('7', 0, 50)], { kept: [car('1', 0, 50, { y: 6 })], replaced: [car('1', 0, 50)] })).toEqual([]);
});

it('does not double a track that a person drew, even on other frame times', () => {
  const drawn = car('1', 0, 50);
  drawn.boxes.forEach((box) => (box.time += 0.04));
  expect(spans([car('7', 0, 50)], { kept: [drawn] })).toEqual([]);
});

it('brings back neither a deleted track, though it has grown or broken up, nor a trimmed end', () => {
  expect(spans([car('7', 0, 45)], { replaced: [car('1', 0, 30)] })).toEqual([]);
  expect(spans([car('7', 0, 14), car('8', 16, 30)], { replaced: [car('1', 0, 30)] })).toEqual([]);
  expect(spans([car('7', 0, 50)], { kept: [car('1', 0, 20)], replaced: [car('1', 0, 50)] })).toEqual([]);
});

it('offers what a new run sees before and after a reviewed track', () => {
  const review = { kept: [car('1', 30, 50)], replaced: [car('1', 30, 50)], untouched: [] };
  expect(spans([car('7', 0, 90)], review)).toEqual([
    ['7', 0, 29],
    ['8', 51, 90],
  ]);
  expect(carryOver([car('7', 0, 90)], review)[0].reasons).toEqual(['continues reviewed track 1']);
});

it('keeps an object whose double was deleted', () => {
  const [object, double] = [car('1', 0, 50), car('2', 0, 50, { y: 0.8 })];
  expect(spans([object, double], { replaced: [double], untouched: [object] })).toEqual([['1', 0, 50]]);
});

it('keeps a pedestrian who walks beside an accepted one', () => {
  const walker = (id: string, y: number) => car(id, 0, 50, { y, length: 0.7, width: 0.7 });
  const review = { kept: [walker('1', 0)], replaced: [walker('1', 0)], untouched: [walker('2', 0.5)] };
  expect(spans([walker('8', 0.05), walker('9', 0.45)], review)).toEqual([['9', 0, 50]]);
});

it('keeps whole a car that only passes through a deleted ghost', () => {
  const passing = car('7', 0, 90);
  const ghost = car('1', 0, 90, { x: 20, length: 0.5, width: 0.5 });
  expect(carryOver([passing], { kept: [], replaced: [ghost], untouched: [] })[0]).toBe(passing);
});

it('a track is among others that together hold most of it, as they are at each asking', () => {
  const tracks = [car('1', 0, 29), car('2', 0, 29, { y: 9 })];
  const [early, late] = [car('a', 0, 11), car('b', 18, 29)];
  const left = (...others) => notAmong(tracks, others).map(({ id }) => id);
  expect(left(early, car('twin', 0, 11))).toEqual(['1', '2']);
  expect(left(early, late)).toEqual(['2']);
  expect(left(early, car('b', 18, 29, { y: 9 }))).toEqual(['1', '2']);
});
