import { build } from 'vite';
import { bundleNode } from './bundle-node.js';

await Promise.all([bundleNode(), build({ configFile: 'src-renderer/vite.config.js', logLevel: 'warn' })]);
