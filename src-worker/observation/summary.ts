import { sum } from '../../src-shared/statistics';
import { cached } from '../cache/artifact';
import { expectBytes, recentSize } from '../cache/recent';
import { artifactPath, indicesOf, type FrameSpan, type Plan } from '../plan';
import type { PolarScan } from './polar-scan';
import { polarScanOf } from './scans';

export type ScanSummary = Pick<PolarScan, 'sensorHeight' | 'warning'>;

/** Puts a span of an agent's scans into the cache. The summary is kept too, so that a second run reads none of them. */
export function summariseScans(plan: Plan, agent: number, span: FrameSpan): Promise<ScanSummary[]> {
  return cached(artifactPath(plan, `scans${agent}`, `summary-${span.first}`), async () => {
    const summaries: ScanSummary[] = [];
    for (const scan of indicesOf(span)) {
      const { sensorHeight, warning } = await polarScanOf(plan, agent, scan);
      summaries.push({ sensorHeight, warning });
    }
    const scanCount = sum(plan.agents.map(({ scans }) => scans.length));
    expectBytes(scanCount * recentSize(artifactPath(plan, `scans${agent}`, span.last)));
    return summaries;
  });
}
