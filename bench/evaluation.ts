// Scoring a ten-minute drive: 6,000 frames and 2,000 tracks, in traffic so dense that every box has rivals.
import { evaluate } from '../src-shared/metrics/evaluation';
import { DEFAULT_MATCHING } from '../src-shared/metrics/matching';
import { score } from '../src-shared/metrics/score';
import type { Track } from '../src-shared/model/labels';
import { Random } from '../src-shared/random';

const [FRAMES, TRACKS, BOXES_PER_TRACK] = [6000, 2000, 150];
const random = new Random(1);

function traffic(noise: number): Track[] {
  return Array.from({ length: TRACKS }, (_, i) => ({
    id: String(i),
    class: i % 3 ? 'car' : 'van',
    motion: 'dynamic',
    boxes: Array.from({ length: BOXES_PER_TRACK }, (_, k) => ({
      time: (Math.floor((i * (FRAMES - BOXES_PER_TRACK)) / (TRACKS - 1)) + k) / 10,
      x: 6 * i + k + noise * random.normal(),
      y: 3.5 * (i % 4) + noise * random.normal(),
      ...{ z: 0, length: 4, width: 2, height: 1.5, yaw: 0, vx: 10, vy: 0, score: random.uniform() },
    })),
  }));
}

const comparison = { reference: traffic(0), predictions: traffic(0.5), region: [], agents: [] };
const cases = {
  'Headline figures, both scopes': () => score(comparison),
  'Every figure, one scope': () => evaluate(comparison, 'all', DEFAULT_MATCHING),
  'Every figure, one scope, by IoU': () => evaluate(comparison, 'all', { match: 'iou', gate: 0.5 }),
};
for (const [name, work] of Object.entries(cases)) {
  const start = performance.now();
  work();
  console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
}
