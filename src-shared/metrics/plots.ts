import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { Evaluation } from './evaluation';

/** A line chart laid out in pixels, which the window and the report both draw as SVG. */
export interface Plot {
  title: string;
  width: number;
  height: number;
  /** The edges of the area within the axes. */
  area: { left: number; right: number; top: number; bottom: number };
  x: Axis;
  y: Axis;
  series: { label: string; colour: string; path: string }[];
}

interface Axis {
  label: string;
  domain: [number, number];
  ticks: { at: number; label: string }[];
}

interface Series {
  label: string;
  colour: string;
  points: [number, number][];
}

/** Each reads on a dark and on a light ground. */
export const MISTAKE_COLOURS = { missed: '#e0a030', false: '#ec6a6a', switch: '#a48af0' };
const GATE_COLOURS = ['#a48af0', '#3fb5a8', '#4aa3f5', '#8b95a5'];
const HEIGHT = 220;

type AxisRequest = Omit<Axis, 'ticks'>;

function plotOf(title: string, width: number, x: AxisRequest, y: AxisRequest, series: Series[]): Plot {
  const area = { left: 46, right: width - 12, top: 8, bottom: HEIGHT - 38 };
  const [toX, toY] = [
    scaleLinear(x.domain, [area.left, area.right]),
    scaleLinear(y.domain, [area.bottom, area.top]).nice(4),
  ];
  const ticksOf = (scale: typeof toX, count: number): Axis['ticks'] =>
    scale.ticks(count).map((value) => ({ at: Math.round(scale(value)), label: scale.tickFormat(count)(value) }));
  const draw = line(
    ([value]) => toX(value),
    ([, value]) => toY(value),
  ).digits(1);
  return {
    ...{ title, width, height: HEIGHT, area },
    x: { ...x, ticks: ticksOf(toX, Math.max(2, width / 80)) },
    y: { ...y, ticks: ticksOf(toY, 4) },
    series: series.map(({ label, colour, points }) => ({ label, colour, path: draw(points) ?? '' })),
  };
}

export function precisionRecallPlot({ curves }: Evaluation, width: number): Plot {
  const series = curves.map(({ gate, points }, i): Series => {
    const last = points.at(-1);
    return { label: `${gate} m`, colour: GATE_COLOURS[i], points: last ? [...points, [last[0], 0]] : [] };
  });
  return plotOf(
    'Precision and recall',
    width,
    { label: 'Recall', domain: [0, 1] },
    { label: 'Precision', domain: [0, 1] },
    series,
  );
}

export function lossPlot(curve: { step: number; loss: number }[], steps: number | undefined, width: number): Plot {
  const losses = curve.map(({ loss }) => loss);
  const plot = plotOf(
    'Training loss',
    width,
    { label: 'Step', domain: [0, steps ?? 0] },
    { label: 'Loss', domain: [Math.min(0, ...losses), Math.max(1, ...losses)] },
    [{ label: 'Boxes and classes', colour: GATE_COLOURS[2], points: curve.map(({ step, loss }) => [step, loss]) }],
  );
  return steps === undefined ? { ...plot, x: { ...plot.x, ticks: [] } } : plot;
}

/** Times are shown as seconds since `origin`. */
export function mistakesPlot({ byTime }: Evaluation, width: number, origin: number): Plot {
  const seriesOf = (label: string, colour: string, key: 'fp' | 'fn'): Series => ({
    label,
    colour,
    points: byTime.map((period) => [(period.from + period.to) / 2 - origin, period[key] / period.frames]),
  });
  const series = [seriesOf('Missed', MISTAKE_COLOURS.missed, 'fn'), seriesOf('False', MISTAKE_COLOURS.false, 'fp')];
  const most = Math.max(4, ...series.flatMap(({ points }) => points.map(([, count]) => count)));
  const [start, end] = [byTime[0].from - origin, byTime[byTime.length - 1].to - origin];
  const time: AxisRequest = { label: 'Time (s)', domain: [start, Math.max(end, start + 1)] };
  return plotOf('Errors over time', width, time, { label: 'Boxes per frame', domain: [0, most] }, series);
}
