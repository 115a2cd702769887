import { mean, sum } from '../../src-shared/statistics';
import { cached } from '../cache/artifact';
import { expectBytes } from '../cache/recent';
import { artifactPath, indicesOf, type FrameSpan, type Plan } from '../plan';
import type { PolarScan } from './polar-scan';
import { polarScanOf } from './scans';

export interface ScanSummary extends Pick<PolarScan, 'sensorHeight' | 'warning'> {
  /** About what it takes in memory. */
  bytes: number;
}

/** Puts a span of an agent's scans into the cache. The summary is kept too, so that a second run reads none of them. */
export async function summariseScans(plan: Plan, agent: number, span: FrameSpan): Promise<ScanSummary[]> {
  const summaries = await cached(artifactPath(plan, `scans${agent}`, `summary-${span.first}`), async () => {
    const made: ScanSummary[] = [];
    for (const scan of indicesOf(span)) made.push(summaryOf(await polarScanOf(plan, agent, scan)));
    return made;
  });
  expectBytes(sum(plan.agents.map(({ scans }) => scans.length)) * mean(summaries.map(({ bytes }) => bytes)));
  return summaries;
}

function summaryOf({ sensorHeight, warning, returns, transmissions }: PolarScan): ScanSummary {
  const arrays = [...Object.values(returns), ...Object.values(transmissions)].filter(ArrayBuffer.isView);
  return { sensorHeight, warning, bytes: sum(arrays.map(({ byteLength }) => byteLength)) };
}
