import { writeFileSync } from 'node:fs';
import { build } from 'vite';
import { bundleNode } from './bundle-node.js';
import { noticesFor } from './notices.js';

const [node, window] = await Promise.all([
  bundleNode(),
  build({
    configFile: 'src-renderer/vite.config.js',
    build: { rolldownOptions: { checks: { bundlerTimings: false } } },
  }),
]);

const windowSources = window.output.flatMap(
  (file) => file.moduleIds ?? file.originalFileNames.map((name) => `src-renderer/${name}`),
);
const sources = [...Object.keys(node.metafile.inputs), ...windowSources].filter(
  (file) => !/^\0|^\(disabled\)/.test(file),
);
writeFileSync('dist/licenses.md', noticesFor(sources));
