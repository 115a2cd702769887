import type { Component } from 'svelte';
import EvaluateTab from '../evaluate/EvaluateTab.svelte';
import ExportTab from '../export/ExportTab.svelte';
import type { Tab } from '../state/app.svelte';
import type { Review } from '../state/review.svelte';

/** The tabs beside Review. Each fills the window below the header, and is mounted only while it is shown. */
export const TABS: { id: Exclude<Tab, 'review'>; label: string; view: Component<{ review: Review }> }[] = [
  { id: 'evaluate', label: 'Evaluate', view: EvaluateTab },
  { id: 'export', label: 'Export', view: ExportTab },
];
