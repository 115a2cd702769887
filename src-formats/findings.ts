/** What was noticed about a recording, in sentences. */
export interface Findings {
  warnings: string[];
  /** Those of the warnings for which a run is refused, unless it is forced. */
  refusals: string[];
}

/** For what cannot be right. */
export function refuse({ warnings, refusals }: Findings, cause: string): void {
  warnings.push(cause);
  refusals.push(cause);
}
