import { build } from 'esbuild';
import { copyFile, mkdir } from 'node:fs/promises';
import { basename } from 'node:path';

const ENTRIES = {
  launcher: 'src-main/launcher.ts',
  preload: 'src-main/preload.ts',
  worker: 'src-worker/entry.ts',
  scorer: 'src-main/evaluation/scorer.ts',
  surveyor: 'src-main/jobs/surveyor.ts',
  cli: 'src-main/cli.ts',
  desktop: 'src-main/desktop.ts',
  redis: 'src-main/batch/redis.ts',
};

/** Libraries load these by name, from the folder of the bundle that they are in. */
const WASM = [
  '@foxglove/wasm-bz2/wasm/module.wasm',
  '@foxglove/wasm-lz4/dist/wasm-lz4.wasm',
  '@foxglove/wasm-zstd/dist/wasm-zstd.wasm',
  'laz-perf/lib/node/laz-perf.wasm',
  'lz4-wasm-nodejs/lz4_wasm_nodejs_bg.wasm',
  'onnxruntime-web/dist/ort-wasm-simd-threaded.wasm',
];

const redisApart = {
  name: 'redis apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/redis$/ }, ({ importer }) =>
      importer.endsWith('queue.ts') ? { path: './redis.cjs', external: true } : undefined,
    ),
};

/** Bundles all that runs in Node. CommonJS for Node 18, so that older Electrons load it too. */
export async function bundleNode() {
  await import('./generate.js');
  await mkdir('dist', { recursive: true });
  await Promise.all(WASM.map((file) => copyFile(`node_modules/${file}`, `dist/${basename(file)}`)));
  return build({
    entryPoints: ENTRIES,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node18',
    external: ['electron', 'better-sqlite3', '*.wasm'],
    plugins: [redisApart],
    // Its Node build needs a tracing API that Node 18 lacks.
    alias: { 'lru-cache': './node_modules/lru-cache/dist/esm/browser/index.js' },
    // ONNX Runtime asks where it is, though it is handed its WebAssembly.
    define: { 'import.meta.dirname': '__dirname', 'import.meta.url': '"file:///"' },
    // Less to parse at each start, and constants are inlined. Names stay, for the sake of stack traces.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
    logLevel: 'warning',
  });
}

/** As vitest's global set-up. */
export async function setup() {
  await bundleNode();
}
