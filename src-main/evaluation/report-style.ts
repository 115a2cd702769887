/** Light, so that it prints. */
export const REPORT_STYLE = `
body { max-width: 980px; margin: 40px auto; padding: 0 20px; color: #1c2330; background: #fff;
  font: 14px/1.5 system-ui, sans-serif; font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 24px; }
h2 { margin: 44px 0 14px; padding-bottom: 6px; border-bottom: 2px solid #1c2330; font-size: 18px; }
h3, caption, figcaption b { margin: 0 0 4px; font-size: 14px; font-weight: 600; text-align: left; }
.muted, dt, th { color: #5b6677; font-weight: 400; }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: 2px 20px; align-content: start; }
dd { margin: 0; }
.headline { display: flex; flex-wrap: wrap; gap: 12px 56px; }
.headline dd { font-size: 30px; font-weight: 600; line-height: 1.2; }
.columns { display: flex; flex-wrap: wrap; gap: 16px 40px; margin: 22px 0; }
.columns > * { flex: 1 1 260px; margin: 0; }
.columns dl { margin: 0; }
.columns dl div { display: flex; justify-content: space-between; border-bottom: 1px solid #e3e7ed; padding: 3px 0; }
figure, table { break-inside: avoid; }
figcaption { display: flex; gap: 14px; margin-bottom: 6px; }
figcaption b { flex: 1; }
svg { display: block; width: 100%; font-size: 11px; fill: #5b6677; }
svg line { stroke: #e3e7ed; }
svg path { fill: none; stroke-width: 1.8; stroke-linejoin: round; }
table { width: 100%; margin: 22px 0; border-collapse: collapse; }
th, td { padding: 3px 0 3px 12px; border-bottom: 1px solid #e3e7ed; text-align: right; white-space: nowrap; }
th:first-child, td:first-child, .words th, .words td { padding-left: 0; text-align: left; white-space: normal; }
.note { padding: 8px 12px; border-radius: 5px; background: #eef3f9; }
`;
