import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noImportCycles } from './scripts/lint/no-import-cycles.js';

const NODE = { regex: '^node:', message: 'This layer runs without Node.' };
const SHELL = { regex: '^(electron|better-sqlite3)$', message: 'Only src-main knows SQLite and Electron.' };
const above = (...folders) => ({
  regex: `(^|/)src-(${folders.join('|')})/`,
  message: 'Imports point one way: see docs/architecture.md.',
});
const layer = (folder, patterns) => ({
  files: [`src-${folder}/**`],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const WORKER = [SHELL, above('renderer', 'main')];
const SIMULATOR = { regex: '(^|/)simulator(/|$)', message: 'The method must not know the simulator.' };
const PURE = [
  ...WORKER,
  SIMULATOR,
  {
    regex: '^(node:|workerpool$)|(^|/)(runtime|queries|src-formats)/',
    message: 'The method takes values and gives values.',
  },
];
/** The method's folders. Each may import only those before it, so that folders form no circle either. */
const METHOD =
  'ground observation alignment map fusion flow odometry dynamics detection scoring standing tracking learned linking'.split(
    ' ',
  );
const methodFolder = (folder, k) =>
  layer(`worker/method/${folder}`, [
    ...PURE,
    {
      regex: `^(\\.\\./)+(?!(${[...METHOD.slice(0, k), 'src-shared', 'numeric'].join('|')})/)[\\w-]+/`,
      message: 'A stage imports only earlier ones.',
    },
  ]);

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results', 'playwright-report', 'src-worker/generated'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { ignores: ['src-renderer/**', 'src-shared/**'], languageOptions: { globals: globals.node } },
  { files: ['src-renderer/**', 'tests/**', 'bench/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src-*/**'],
    plugins: { local: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'local/no-import-cycles': 'error',
    },
  },
  layer('renderer', [NODE, SHELL, above('worker', 'formats'), { ...above('main'), allowTypeImports: true }]),
  layer('main', [above('renderer')]),
  layer('worker', [...WORKER, SIMULATOR]),
  layer('worker/method', PURE),
  ...METHOD.map(methodFolder),
  layer('worker/numeric', [...PURE, { regex: '(^|/)method/', message: 'Solvers know nothing of the method.' }]),
  layer('worker/runtime', [
    ...WORKER,
    SIMULATOR,
    { regex: '(^|/)(queries/|method/(?!(stage|units|frames)$))', message: 'The runtime knows no stage by name.' },
  ]),
  layer('formats', [SHELL, above('renderer', 'main', 'worker')]),
  // ROS 2 keeps bags in SQLite files.
  {
    ...layer('formats', [{ ...SHELL, regex: '^electron$' }, above('renderer', 'main', 'worker')]),
    files: ['src-formats/bags/sqlite.ts'],
  },
  layer('shared', [NODE, SHELL, above('renderer', 'main', 'worker', 'formats')]),
);
